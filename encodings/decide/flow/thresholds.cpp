#include "encodings/decide/flow/thresholds.hpp"

#include "encodings/confirm/closedness.hpp"
#include "encodings/steps.hpp"
#include "model/analysis/literals.hpp"
#include "model/analysis/membership.hpp"
#include "model/printing.hpp"

namespace recount::smt::flows {

class ThresholdFinder {
public:
    ThresholdFinder(const Model& model, Thresholds& found) : model_(model), found_(found) {
        for (const Rule& rule : model.rules) effects_.insert(rule.effect());
    }

    Thresholds::Guard relaxed(const Rule& rule) {
        tested_.clear();
        if (!rule.guard) return {constant_set(true)};
        const SetPtr guard = shifted(rule.guard, rule.sources());
        const auto junction = [](bool intersection, const auto& operands, const auto& relaxed_part) {
            std::vector<SetPtr> parts;
            for (const SetPtr& operand : operands) parts.push_back(relaxed_part(operand));
            return make_set(Junction{intersection, std::move(parts)});
        };
        SetPtr kept =
            fold_literals<SetPtr>({guard.get()}, std::bind_front(&ThresholdFinder::relaxed_atom, this), junction);
        return {std::move(kept), tested_};
    }

private:
    /// Which ways some rule moves a comparison.
    struct Drift {
        bool inwards = false;
        bool outwards = false;
    };

    struct ByForm {
        bool operator()(const SetPtr& a, const SetPtr& b) const { return std::is_lt(compare(a, b)); }
    };

    SetPtr relaxed_atom(const SetExpr& atom, bool inside) {
        if (const auto* sum = atom.as<Sum>()) return relaxed_sum(sum->terms, sum->range, inside);
        if (const auto* sum = atom.as<Linear>(); sum != nullptr && sum->modulus == 0)
            return relaxed_sum(sum->terms, sum->range, inside);
        const auto* test = atom.as<ValueIn>();
        if (test == nullptr) return constant_set(true);
        Drift drift;
        for (const Rule& rule : model_.rules) {
            for (const auto [variable, value] : rule.writes) {
                if (variable == test->variable) (test->allows(value) ? drift.inwards : drift.outwards) = true;
            }
        }
        return kept(make_set(*test), drift, inside);
    }

    SetPtr relaxed_sum(const Weights& terms, Interval range, bool inside) {
        const auto [entry, is_new] = drifts_.try_emplace(terms);
        for (auto effect = effects_.begin(); is_new && effect != effects_.end(); ++effect) {
            if (const Count rise = dot_product(terms, *effect); rise != 0)
                (rise > 0 ? entry->second.inwards : entry->second.outwards) = true;
        }
        const bool is_never_negative = std::ranges::all_of(terms, [](Term term) { return term.coefficient > 0; });
        std::vector<SetPtr> parts;
        if (range.low > (is_never_negative ? 0 : -unbounded))
            parts.push_back(kept(linear_condition(terms, {range.low, unbounded}), entry->second, inside));
        if (range.bounded())
            parts.push_back(kept(linear_condition(terms, {range.high + 1, unbounded}), entry->second, !inside));
        return make_set(Junction{inside, std::move(parts)});
    }

    /// The comparison or its negation; or `true`, if it can change back and forth.
    SetPtr kept(const SetPtr& comparison, Drift drift, bool inside) {
        if (drift.inwards && drift.outwards) return constant_set(true);
        if (!drift.inwards && !drift.outwards) {
            if (constant_.insert(comparison).second) found_.constant_.push_back(comparison);
            return inside ? comparison : negation(comparison);
        }
        const SetPtr side = drift.inwards ? comparison : negation(comparison);
        const auto [entry, is_new] = positions_.try_emplace(side, found_.sides.size());
        if (is_new) found_.read_later_.insert(found_.sides.emplace_back(side).get());
        tested_.insert(entry->second);
        return inside == drift.inwards ? entry->first : make_set(Not{entry->first});
    }

    const Model& model_;
    Thresholds& found_;
    std::set<Weights> effects_;
    std::map<Weights, Drift> drifts_;
    std::map<SetPtr, std::size_t, ByForm> positions_;
    std::set<SetPtr, ByForm> constant_;
    std::set<std::size_t> tested_;  ///< By the guard at hand.
};

Thresholds::Thresholds(const Net& net, const Budget& budget) {
    ThresholdFinder finder(net.model, *this);
    for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
        budget.poll();
        guards_.push_back(finder.relaxed(net.rule(transition)));
    }
    if (sides.empty() && constant_.empty()) guards_.clear();
}

bool Thresholds::allow(std::size_t transition, const Configuration& configuration) const {
    std::map<const SetExpr*, bool> known;
    const auto holds = [&](const auto& self, const SetPtr& part) -> bool {
        const auto* junction = part->as<Junction>();
        if (junction == nullptr) return contains(*part, configuration);
        if (const auto entry = known.find(part.get()); entry != known.end()) return entry->second;
        const auto holds_of = [&](const SetPtr& operand) { return self(self, operand); };
        const bool result = junction->intersection ? std::ranges::all_of(junction->operands, holds_of)
                                                   : std::ranges::any_of(junction->operands, holds_of);
        return known[part.get()] = result;
    };
    return holds(holds, guards_[transition].relaxed);
}

z3::expr Thresholds::allow(std::size_t transition, const Terms& earlier, const Terms& later) const {
    std::map<const SetExpr*, z3::expr> known;
    return between(guards_[transition].relaxed, earlier, later, known);
}

z3::expr Thresholds::between(const SetPtr& part, const Terms& earlier, const Terms& later,
                             std::map<const SetExpr*, z3::expr>& known) const {
    if (read_later_.contains(part.get())) return later.in(*part);
    const auto* junction = part->as<Junction>();
    if (junction == nullptr) return earlier.in(*part);
    if (const auto entry = known.find(part.get()); entry != known.end()) return entry->second;
    z3::expr_vector parts(earlier.context());
    for (const SetPtr& operand : junction->operands) parts.push_back(between(operand, earlier, later, known));
    return known.emplace(part.get(), junction->intersection ? all(parts) : any(parts)).first->second;
}

void Thresholds::prove(Session& session, const Net& net) const {
    if (guards_.empty()) return;
    const Model& model = net.model;
    const Terms point(session, model, "x");
    const Terms earlier(session, model, "earlier");
    const Terms later(session, model, "later");
    session.assuming(point.valid(model) && earlier.valid(model) && later.valid(model), [&] {
        z3::expr_vector in_order(session.context());
        const auto prove_never_left = [&](const SetPtr& side) {
            prove_closed(model, point, spell(model, *side), *side, Direction::forward);
            in_order.push_back(z3::implies(earlier.in(*side), point.in(*side)) &&
                               z3::implies(point.in(*side), later.in(*side)));
        };
        std::ranges::for_each(sides, prove_never_left);
        for (const SetPtr& comparison : constant_) {
            prove_never_left(comparison);
            prove_never_left(negation(comparison));
        }
        for (const std::vector<RuleId>& rules : rules_by_step(model, session.budget())) {
            const std::optional<std::size_t> transition = net.transition_of[rules.front()];
            if (!transition || !model.rules[rules.front()].guard) continue;
            session.prove(spell(model, model.rules[rules.front()]) + " fires only between moments that allow it",
                          Firing(model, point, rules).possible && all(in_order) && !allow(*transition, earlier, later));
        }
    });
}

}  // namespace recount::smt::flows
