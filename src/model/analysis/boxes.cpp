#include "model/analysis/boxes.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "model/analysis/classes.hpp"
#include "model/analysis/literals.hpp"

namespace recount {
namespace {

using Boxes = std::vector<Box>;

class BoxReader {
public:
    BoxReader(const Model& model, std::size_t most) : model_(model), most_(most) {}

    std::optional<Boxes> read(const SetExpr& whole) {
        const auto atom = [&](const SetExpr& set, bool inside) {
            return checked(std::visit([&](const auto& form) { return this->of(form, !inside); }, set.form));
        };
        return fold_literals<std::optional<Boxes>>(
            {&whole}, atom, [&](const auto&... junction) { return checked(joined(junction...)); });
    }

private:
    [[nodiscard]] std::optional<Boxes> checked(std::optional<Boxes> boxes) const {
        if (boxes) std::erase_if(*boxes, [](const Box& box) { return box.empty(); });
        return boxes && boxes->size() <= most_ ? std::move(boxes) : std::nullopt;
    }

    static void allow_only(const ValueIn& test, bool negated, Box& box) {
        std::vector<bool>& values = box.values[test.variable];
        values.assign(values.size(), negated);
        for (const ValueId value : test.values) values[value] = !negated;
    }

    std::optional<Boxes> of(const Cube& cube, bool negated) {
        if (negated) return std::nullopt;
        Box box = whole_box(model_);
        box.agents.assign(box.agents.size(), {});
        for (const Bound& bound : cube.bounds) box.agents[bound.state] = bound.range;
        for (const ValueIn& test : cube.shared) allow_only(test, false, box);
        return Boxes{std::move(box)};
    }

    std::optional<Boxes> of(const Sum& sum, bool negated) {
        const Sizes allowed = merged({sum.range});
        Boxes boxes;
        for (const Interval range : negated ? complement(allowed) : allowed) {
            if (!add_sum(sum.terms, range, boxes)) return std::nullopt;
        }
        return boxes;
    }

    bool add_sum(const std::vector<Term>& terms, Interval range, Boxes& boxes) {
        if (range == any_count || range == Interval{0, 0}) {
            boxes.push_back(whole_box(model_));
            for (const Term& term : terms) boxes.back().agents[term.state] = range;
            return true;
        }
        if (terms.empty() && range.contains(0)) boxes.push_back(whole_box(model_));
        if (terms.empty()) return true;
        Box box = whole_box(model_);
        std::size_t tries = most_;
        return terms.size() <= std::max<std::size_t>(most_, 1) && add_shares(terms, range, box, tries, boxes);
    }

    /// One box for each way to share the sum among the terms. Without an upper bound each count is only bounded from
    /// below, so that the boxes are upward closed too.
    static bool add_shares(std::span<const Term> terms, Interval range, Box& box, std::size_t& tries, Boxes& boxes) {
        const auto [state, factor] = terms.front();
        const Count enough = divided_up(range.low, factor);
        if (terms.size() == 1) {
            box.agents[state] = {enough, range.bounded() ? range.high / factor : unbounded};
            boxes.push_back(box);
            return tries-- > 0;
        }
        for (Count count = range.bounded() ? range.high / factor : enough; count >= 0; --count) {
            box.agents[state] = {count, range.bounded() ? count : unbounded};
            const Interval rest{range.low - count * factor, range.bounded() ? range.high - count * factor : unbounded};
            if (!add_shares(terms.subspan(1), rest, box, tries, boxes)) return false;
        }
        return true;
    }

    std::optional<Boxes> of(const ValueIn& test, bool negated) {
        Box box = whole_box(model_);
        allow_only(test, negated, box);
        return Boxes{std::move(box)};
    }

    static std::optional<Boxes> of(const auto& /*a closure, or linear*/, bool /*negated*/) { return std::nullopt; }

    std::optional<Boxes> joined(bool intersection, const std::vector<SetPtr>& operands, const auto& boxes_of) {
        // Each operand costs a whole box, so long junctions over many states are left to the general engine.
        if (operands.size() * model_.states.size() > 50'000'000) return std::nullopt;
        Boxes result = intersection ? Boxes{whole_box(model_)} : Boxes{};
        for (const SetPtr& operand : operands) {
            const std::optional<Boxes> next = boxes_of(operand);
            if (!next) return std::nullopt;
            if (intersection) {
                result = intersect(result, *next);
            } else {
                result.insert(result.end(), next->begin(), next->end());
            }
            if (result.size() > most_) return std::nullopt;
        }
        return result;
    }

    [[nodiscard]] Boxes intersect(const Boxes& left, const Boxes& right) const {
        Boxes result;
        for (const Box& a : left) {
            for (Box box : right) {
                for (std::size_t i = 0; i < box.agents.size(); ++i) box.agents[i] = box.agents[i] & a.agents[i];
                for (std::size_t i = 0; i < box.values.size(); ++i) {
                    std::transform(box.values[i].begin(), box.values[i].end(), a.values[i].begin(),
                                   box.values[i].begin(), std::logical_and{});
                }
                if (!box.empty()) result.push_back(std::move(box));
            }
            if (result.size() > most_) break;
        }
        return result;
    }

    const Model& model_;
    std::size_t most_;
};

Count fewest_in_atom(const Model& model, const SetExpr& set, bool inside) {
    if (const auto* sum = set.as<Sum>();
        sum != nullptr && !sum->terms.empty() && !model.is_counter(sum->terms.back().state)) {
        const Count least = inside ? sum->range.low : sum->range.low == 0 ? capped_sum(sum->range.high, 1) : 0;
        return divided_up(least, std::ranges::max(sum->terms, {}, &Term::coefficient).coefficient);
    }
    Count total = 0;
    if (const auto* cube = set.as<Cube>(); cube != nullptr && inside) {
        for (const auto& [state, range] : cube->bounds)
            total = capped_sum(total, model.is_counter(state) ? 0 : range.low);
    }
    return total;
}

/// In an intersection, sums over different states need different agents.
Count fewest_in_junction(bool intersection, const std::vector<SetPtr>& parts,
                         const std::function<Count(const SetPtr&)>& fewest) {
    Count result = intersection ? 0 : unbounded;
    Count together = 0;
    std::set<StateId> counted;
    for (const SetPtr& part : parts) {
        const Count own = fewest(part);
        result = intersection ? std::max(result, own) : std::min(result, own);
        const auto* sum = unnamed(*part).as<Sum>();
        if (!intersection || sum == nullptr || own == 0) continue;
        const auto is_new = [&](const Term& term) { return counted.insert(term.state).second; };
        if (std::ranges::all_of(sum->terms, is_new)) together = capped_sum(together, own);
    }
    return std::max(result, together);
}

/// Upper bounds on each count, and on the size, that every member of a set obeys.
class Ceilings {
public:
    explicit Ceilings(const Model& model) : model_(model) {}

    Count of(const SetExpr& set) {
        if (const auto known = known_.find(&set); known != known_.end()) return known->second;
        Count most = unbounded;
        const auto* junction = set.as<Junction>();
        if (const auto* cube = set.as<Cube>()) {
            most = 0;
            for (const auto& [state, range] : cube->bounds) most = capped_sum(most, state < states_ ? range.high : 0);
        } else if (junction != nullptr && !junction->intersection) {
            most = 0;
            for (const SetPtr& part : junction->operands) most = std::max(most, of(*part));
        } else if (set.as<Named>() != nullptr || (set.as<Closure>() != nullptr && is_conservative(model_))) {
            most = of(*operands(set).front());
        } else if (junction != nullptr || set.as<Sum>() != nullptr) {
            most = of_all(conjuncts(SetPtr(SetPtr(), &set)));  // A pointer that owns nothing.
        }
        return known_[&set] = most;
    }

private:
    /// Bounded sums that together mention every state bound the size.
    Count of_all(const std::vector<SetPtr>& parts) {
        Count most = unbounded;
        Count total = 0;
        std::vector<bool> bounded(states_);
        for (const SetPtr& part : parts) {
            const auto* sum = part->as<Sum>();
            if (sum == nullptr) most = std::min(most, of(*part));
            if (sum == nullptr || !sum->range.bounded()) continue;
            if (sum->terms.size() >= states_ && (states_ == 0 || sum->terms[states_ - 1].state == states_ - 1))
                most = std::min(most, sum->range.high);
            total = capped_sum(total, sum->range.high);
            for (const Term& term : sum->terms) {
                if (term.state < states_) bounded[term.state] = true;
            }
        }
        return std::find(bounded.begin(), bounded.end(), false) == bounded.end() ? std::min(most, total) : most;
    }

    const Model& model_;
    std::size_t states_ = model_.agent_states();
    std::map<const SetExpr*, Count> known_;
};

}  // namespace

Box whole_box(const Model& model) {
    Box box{std::vector(model.states.size(), any_count), {}};
    for (const SharedVariable& variable : model.variables) box.values.emplace_back(variable.domain->size, true);
    return box;
}

std::size_t box_bytes(const Model& model) {
    std::size_t values = 0;
    for (const SharedVariable& variable : model.variables) values += variable.domain->size;
    return sizeof(Interval) * model.states.size() + values / 8;
}

Count most_agents(const Model& model, const SetExpr& set) { return Ceilings(model).of(set); }

Count fewest_agents(const Model& model, const SetExpr& set) {
    return fold_literals<Count>({&set}, std::bind_front(fewest_in_atom, std::cref(model)), fewest_in_junction);
}

Interval sizes_of(const Model& model, const Box& box) {
    Interval sizes;
    for (const Interval range : std::span(box.agents).first(model.agent_states()))
        sizes = {capped_sum(sizes.low, range.low), capped_sum(sizes.high, range.high)};
    return sizes;
}

bool Box::empty() const {
    return std::ranges::any_of(agents, &Interval::empty) || std::ranges::any_of(values, [](const auto& flags) {
               return std::find(flags.begin(), flags.end(), true) == flags.end();
           });
}

std::optional<std::vector<Box>> as_boxes(const Model& model, const SetExpr& set, std::size_t most) {
    constexpr std::size_t most_bytes = std::size_t{128} << 20;  // More than a box takes at the limit on states.
    return box_bytes(model) > most_bytes ? std::nullopt : BoxReader(model, most).read(set);
}

}  // namespace recount
