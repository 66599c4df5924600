#include "model/analysis/membership.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <numeric>
#include <set>
#include <unordered_map>

#include "model/analysis/literals.hpp"

namespace recount {
namespace {

/// Holds any sum of products of two counts.
using Wide = boost::multiprecision::int256_t;

/// The configurations `from + k * effect`.
struct Line {
    const Configuration& from;
    const Weights& effect;

    [[nodiscard]] Wide start(const Weights& terms) const {
        Wide total = 0;
        for (const auto [state, factor] : terms) {
            if (from.agents[state] != 0) total += Wide(factor) * from.agents[state];
        }
        return total;
    }

    [[nodiscard]] Wide slope(const Weights& terms) const {
        Wide total = 0;
        for (const auto [state, change] : effect) total += Wide(change) * coefficient_of(terms, state);
        return total;
    }
};

bool is_within(const Wide& value, Interval range) {
    return (range.low == -unbounded || value >= range.low) && (!range.bounded() || value <= range.high);
}

class Membership {
public:
    Membership(Line line, Count k) : line_(line), k_(k) {}

    bool holds(const SetExpr& set) {
        return std::visit([&](const auto& form) { return of(form); }, set.form);
    }

private:
    [[nodiscard]] Wide value(const Weights& terms) const {
        return k_ == 0 ? line_.start(terms) : line_.start(terms) + k_ * line_.slope(terms);
    }

    [[nodiscard]] bool of(const Cube& cube) const {
        auto bound = cube.bounds.begin();
        for (std::uint32_t state = 0; state < line_.from.agents.size(); ++state) {
            const bool listed = bound != cube.bounds.end() && bound->state == state;
            const Count count = line_.from.agents[state] + k_ * coefficient_of(line_.effect, StateId{state});
            if (!(listed ? (bound++)->range : Interval{}).contains(count)) return false;
        }
        return std::ranges::all_of(cube.shared, [&](const ValueIn& test) { return of(test); });
    }

    [[nodiscard]] bool of(const Linear& form) const {
        const Wide sum = value(form.terms);
        return is_within(form.modulus == 0 ? sum : (sum % form.modulus + form.modulus) % form.modulus, form.range);
    }

    [[nodiscard]] bool of(const Sum& sum) const {
        const bool plain = k_ == 0 && sum.terms.size() == 1 && sum.terms.front().coefficient == 1;
        return plain ? sum.range.contains(line_.from.agents[sum.terms.front().state])
                     : is_within(value(sum.terms), sum.range);
    }

    [[nodiscard]] bool of(const ValueIn& test) const { return test.allows(line_.from.shared[test.variable]); }
    bool of(const Not& form) { return !holds(*form.operand); }
    static bool of(const Closure& /*form*/) { throw std::logic_error("membership in a closure"); }

    bool of(const Junction& form) {
        const auto inside = [&](const SetPtr& operand) { return holds(*operand); };
        return form.intersection ? std::ranges::all_of(form.operands, inside)
                                 : std::ranges::any_of(form.operands, inside);
    }

    // Only a named set can be reached along many paths.
    bool of(const Named& form) {
        if (const auto known = known_.find(&form); known != known_.end()) return known->second;
        const bool inside = holds(*form.operand);
        return known_[&form] = inside;
    }

    Line line_;
    Count k_;
    std::unordered_map<const Named*, bool> known_;
};

/// The positions on a line at which some comparison may change its truth value, and the period of the remainders.
class Breakpoints {
public:
    Breakpoints(Line line, Count most) : line_(line), most_(most) {}

    void add(const SetExpr& set) {
        if (set.as<Named>() != nullptr && !seen_.insert(&set).second) return;
        if (const auto* sum = set.as<Sum>()) add(sum->terms, sum->range);
        if (const auto* form = set.as<Linear>(); form != nullptr && form->modulus == 0) {
            add(form->terms, form->range);
        } else if (form != nullptr && line_.slope(form->terms) % form->modulus != 0) {
            const Wide common = Wide(period / std::gcd(period, form->modulus)) * form->modulus;
            period = common > most_ ? most_ + 1 : static_cast<Count>(common);
        }
        if (const auto* cube = set.as<Cube>()) {
            for (const Term& changed : line_.effect) {
                const auto bound = std::ranges::find(cube->bounds, changed.state, &Bound::state);
                add({{changed.state, 1}}, bound != cube->bounds.end() ? bound->range : Interval{});
            }
        }
        for (const SetPtr& operand : operands(set)) add(*operand);
    }

    std::set<Count> places{0};
    Count period = 1;

private:
    void add(const Weights& terms, Interval range) {
        const Wide slope = line_.slope(terms);
        if (slope == 0) return;
        for (const Count limit : {range.low, range.high}) {
            const Wide crossing = (limit - line_.start(terms)) / slope;
            for (const Wide& k : {crossing, Wide(crossing + 1)}) {
                if (k > 0 && k <= most_) places.insert(static_cast<Count>(k));
            }
        }
    }

    Line line_;
    Count most_;
    std::set<const SetExpr*> seen_;
};

}  // namespace

Count value_of(const Weights& sum, const Configuration& configuration) {
    Count value = 0;
    for (const auto [state, factor] : sum)
        value = checked_add(value, checked_multiply(factor, configuration.agents[state]));
    return value;
}

bool contains(const SetExpr& set, const Configuration& configuration) {
    return Membership({configuration, {}}, 0).holds(set);
}

std::optional<Count> first_member(const SetExpr& set, const Configuration& from, const Weights& effect, Count most,
                                  const Budget& budget) {
    const Line line{from, effect};
    Breakpoints breakpoints(line, most);
    breakpoints.add(set);
    for (auto place = breakpoints.places.begin(); place != breakpoints.places.end(); ++place) {
        const Count last = std::next(place) == breakpoints.places.end() ? most : *std::next(place) - 1;
        for (Count k = *place; k <= last && k - *place < breakpoints.period; ++k) {
            if (k > *place) budget.poll();
            if (Membership(line, k).holds(set)) return k;
        }
    }
    return std::nullopt;
}

bool is_steady(const SetExpr& set, const Configuration& from, const Weights& ray) {
    const auto is_steady_sum = [&](const Weights& terms, Interval range) {
        const Count slope = dot_product(terms, ray);
        const Count value = value_of(terms, from);
        const bool rises_freely = value > range.high || (value >= range.low && !range.bounded());
        const bool falls_freely = value < range.low || (value <= range.high && range.low == -unbounded);
        return slope == 0 || (slope > 0 ? rises_freely : falls_freely);
    };
    return holds_of_atoms({&set}, [&](const SetExpr& atom, bool /*inside*/) {
        if (const auto* sum = atom.as<Sum>()) return is_steady_sum(sum->terms, sum->range);
        if (const auto* sum = atom.as<Linear>()) {
            return sum->modulus == 0 ? is_steady_sum(sum->terms, sum->range)
                                     : dot_product(sum->terms, ray) % sum->modulus == 0;
        }
        const auto* cube = atom.as<Cube>();
        return cube == nullptr || std::ranges::all_of(ray, [&](Term term) {
                   const auto bound = std::ranges::find(cube->bounds, term.state, &Bound::state);
                   return is_steady_sum({{term.state, 1}}, bound == cube->bounds.end() ? Interval{} : bound->range);
               });
    });
}

}  // namespace recount
