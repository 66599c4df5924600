#include "checker/kernel/measure.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <map>
#include <unordered_map>

#include "checker/kernel/system.hpp"

namespace recount::checker {
namespace {

std::uint64_t paired(Ref set, std::size_t place) { return std::uint64_t{set} << 32 | place; }

/// Folds the paths of a diagram, with a visit to every level. `add(total, level, from, end, below)` takes a stretch.
template <class Value, class Add>
const Value& folded(Diagrams& diagrams, Ref set, Level level, std::unordered_map<std::uint64_t, Value>& known,
                    Add add) {
    if (const auto entry = known.find(paired(set, level)); entry != known.end()) return entry->second;
    diagrams.tick();
    Value total{};
    diagrams.stretches<1>(level, {set}, [&](Count from, Count end, auto next) {
        if (next[0] != no_points) add(total, level, from, end, folded(diagrams, next[0], level + 2, known, add));
        return true;
    });
    return known[paired(set, level)] = std::move(total);
}

/// The least and the largest value of a sum. The least may be `-endless`, and the largest `endless`.
struct Span {
    Wide low = 0;
    Wide high = 0;
};

Span operator+(Span a, Span b) {
    return {a.low == -endless || b.low == -endless ? -endless : finite(a.low + b.low),
            a.high == endless || b.high == endless ? endless : finite(a.high + b.high)};
}

/// Walks a diagram with the part of a sum that the path so far has given. `i` is always the first term still to come.
class SumWalk {
public:
    SumWalk(Diagrams& diagrams, const Set& sum) : diagrams_(diagrams), sum_(sum) {
        for (const auto [state, factor] : sum.terms) terms_.emplace_back(diagrams.state_level(state), factor);
        std::ranges::sort(terms_);
    }

    Span span(Ref set, std::size_t i) {
        if (i == terms_.size() || set == no_points) return {};
        if (const auto entry = spans_.find(paired(set, i)); entry != spans_.end()) return entry->second;
        diagrams_.tick();
        const Level level = std::min(diagrams_.top(set), terms_[i].first);
        const Count factor = level == terms_[i].first ? terms_[i].second : 0;
        Span total{endless, -endless};
        diagrams_.stretches<1>(level, {set}, [&](Count from, Count end, auto next) {
            if (next[0] == no_points) return true;
            const Span part = scaled(factor, from, end) + span(next[0], level == terms_[i].first ? i + 1 : i);
            total = {std::min(total.low, part.low), std::max(total.high, part.high)};
            return true;
        });
        return spans_[paired(set, i)] = total;
    }

    std::optional<Ref> restricted(Ref set, std::size_t i, Wide so_far) {
        if (set == no_points) return set;
        if (const auto inside = decided(Span{so_far, so_far} + span(set, i))) return *inside ? set : no_points;
        if (sum_.modulus != 0) so_far %= sum_.modulus;
        const std::pair key(paired(set, i), so_far);
        if (const auto entry = results_.find(key); entry != results_.end()) return entry->second;
        const Level level = std::min(diagrams_.top(set), terms_[i].first);
        Diagrams::Builder node(diagrams_);
        const bool possible = diagrams_.stretches<1>(level, {set}, [&](Count from, Count end, auto next) {
            if (level == terms_[i].first && next[0] != no_points) return split(node, from, end, next[0], i, so_far);
            const std::optional<Ref> below = restricted(next[0], i, so_far);
            return below && node.add(end, *below);
        });
        if (!possible) return std::nullopt;
        return results_[key] = node.finish(level);
    }

private:
    static Span scaled(Count factor, Count from, Count end) {
        const Wide first = finite(Wide{factor} * from);
        if (end == unbounded && factor != 0) return factor > 0 ? Span{first, endless} : Span{-endless, first};
        const Wide last = finite(Wide{factor} * (end - 1));
        return {std::min(first, last), std::max(first, last)};
    }

    /// Whether all these totals are admitted, or none; nothing if that is not plain.
    [[nodiscard]] std::optional<bool> decided(Span totals) const {
        if (totals.low == totals.high) return admits(sum_, totals.low);
        if (sum_.modulus != 0) return std::nullopt;
        if (totals.high < widened(sum_.range.low) || totals.low > widened(sum_.range.high)) return false;
        if (lies_in(totals.low, sum_.range) && lies_in(totals.high, sum_.range)) return true;
        return std::nullopt;
    }

    /// Adds one stretch of term `i`. Values that decide the sum are taken together, and the others one by one.
    bool split(Diagrams::Builder& node, Count from, Count end, Ref below, std::size_t i, Wide so_far) {
        constexpr Count widest = 1 << 22;
        const Count factor = terms_[i].second;
        const Span rest = Span{so_far, so_far} + span(below, i + 1);
        const auto verdict = [&](Count first, Count past) { return decided(scaled(factor, first, past) + rest); };
        if (sum_.modulus != 0 && end - from > widest) return false;
        for (Count past = 0; from < end; from = past) {
            diagrams_.tick();
            past = verdict(from, end) ? end : moved(from, 1);
            if (const auto inside = verdict(from, past)) {
                for (Count most = end - 1; past < most;) {
                    const Count middle = most - (most - past) / 2;
                    if (verdict(from, middle)) {
                        past = middle;
                    } else {
                        most = middle - 1;
                    }
                }
                node.add(past, *inside ? below : no_points);
                continue;
            }
            if (end - from > widest && !verdict(from + widest - 1, from + widest)) return false;
            const std::optional<Ref> part = restricted(below, i + 1, finite(so_far + Wide{factor} * from));
            if (!part) return false;
            node.add(past, *part);
        }
        return true;
    }

    Diagrams& diagrams_;
    const Set& sum_;
    std::vector<std::pair<Level, Count>> terms_;
    std::unordered_map<std::uint64_t, Span> spans_;
    std::map<std::pair<std::uint64_t, Wide>, Ref> results_;
};

}  // namespace

Sizes sizes_of(Diagrams& diagrams, Ref set) {
    if (set == no_points) return {};
    std::unordered_map<std::uint64_t, Sizes> known{{paired(all_points, diagrams.end_level()), {{0, 0}}}};
    return folded(diagrams, set, 0, known, [&](Sizes& total, Level level, Count from, Count end, const Sizes& below) {
        const Interval here = diagrams.holds_agents(level) ? Interval{from, moved(end, -1)} : Interval{};
        for (const auto [low, high] : below)
            total.push_back({moved(low, here.low), here.high == unbounded ? unbounded : moved(high, here.high)});
        if (total.size() == 2 && total[0] == total[1]) total.pop_back();
        if (total.size() > 1) total = united_sizes(std::move(total));
    });
}

bool is_finite(Diagrams& diagrams, const Model& model, Ref set) {
    return maximum_of(diagrams, set, System::first_counts(model.states.size())) < endless;
}

std::string count_of(Diagrams& diagrams, Ref set) {
    using Number = boost::multiprecision::cpp_int;
    if (set == no_points) return "0";
    std::unordered_map<std::uint64_t, Number> known{{paired(all_points, diagrams.end_level()), 1}};
    const auto add = [&](Number& total, Level level, Count from, Count end, const Number& below) {
        total += below * (std::min(end, diagrams.domain(level)) - from);
    };
    return folded(diagrams, set, 0, known, add).str();
}

Wide maximum_of(Diagrams& diagrams, Ref set, const std::vector<Term>& terms) {
    return SumWalk(diagrams, {.form = Form::sum, .terms = terms}).span(set, 0).high;
}

std::optional<Ref> restricted_to(Diagrams& diagrams, Ref care, const Set& sum) {
    return SumWalk(diagrams, sum).restricted(care, 0, 0);
}

}  // namespace recount::checker
