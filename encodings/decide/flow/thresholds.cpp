#include "encodings/decide/flow/thresholds.hpp"

#include <set>

#include "encodings/confirm/closedness.hpp"
#include "encodings/steps.hpp"
#include "model/analysis/literals.hpp"
#include "model/printing.hpp"

namespace recount::smt::flows {
namespace {

/// Which ways some rule moves a comparison.
struct Drift {
    bool inwards = false;
    bool outwards = false;
};

class ThresholdFinder {
public:
    ThresholdFinder(const Model& model, Thresholds& found) : model_(model), found_(found) {
        for (const Rule& rule : model.rules) effects_.insert(rule.effect());
    }

    /// A superset of the guard that tests only thresholds and constant comparisons.
    SetPtr relaxed(const SetExpr& guard) {
        const auto atom = [&](const SetExpr& set, bool inside) {
            const SetPtr same = make_set(set.form);
            return !note(set) ? constant_set(true) : inside ? same : negation(same);
        };
        return fold_literals<SetPtr>({&guard}, atom,
                                     [](bool intersection, const auto& operands, const auto& relaxed_part) {
                                         std::vector<SetPtr> parts;
                                         for (const SetPtr& operand : operands) parts.push_back(relaxed_part(operand));
                                         return make_set(Junction{intersection, std::move(parts)});
                                     });
    }

private:
    /// Returns whether the atom is made of thresholds and constant comparisons, and then adds those.
    bool note(const SetExpr& atom) {
        if (const auto* sum = atom.as<Sum>()) return note(sum->terms, sum->range);
        if (const auto* sum = atom.as<Linear>()) return sum->modulus == 0 && note(sum->terms, sum->range);
        const auto* test = atom.as<ValueIn>();
        if (test == nullptr) return false;
        Drift drift;
        for (const Rule& rule : model_.rules) {
            for (const auto [variable, value] : rule.writes) {
                if (variable == test->variable) (test->allows(value) ? drift.inwards : drift.outwards) = true;
            }
        }
        return add(make_set(*test), drift);
    }

    bool note(const Weights& terms, Interval range) {
        Drift drift;
        for (const Weights& effect : effects_) {
            if (const Count rise = dot_product(terms, effect); rise != 0)
                (rise > 0 ? drift.inwards : drift.outwards) = true;
        }
        return add(linear_condition(terms, {range.low, unbounded}), drift) &&
               (!range.bounded() || add(linear_condition(terms, {range.high + 1, unbounded}), drift));
    }

    bool add(const SetPtr& comparison, Drift drift) {
        if (drift.inwards && drift.outwards) return false;
        const auto* sum = comparison->as<Sum>();
        const auto* form = comparison->as<Linear>();
        if ((sum != nullptr && sum->range == any_count) || (form != nullptr && form->range.low == -unbounded))
            return true;
        std::vector<SetPtr>& list = drift.inwards || drift.outwards ? found_.crossed : found_.constant;
        const SetPtr side = drift.outwards ? negation(comparison) : comparison;
        if (std::ranges::none_of(list, [&](const SetPtr& known) { return std::is_eq(compare(known, side)); }))
            list.push_back(side);
        return true;
    }

    const Model& model_;
    Thresholds& found_;
    std::set<Weights> effects_;
};

}  // namespace

Thresholds::Thresholds(const Net& net, const Budget& budget) {
    ThresholdFinder finder(net.model, *this);
    for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
        budget.poll();
        const Rule& rule = net.rule(transition);
        guards.push_back(rule.guard ? finder.relaxed(*shifted(rule.guard, rule.sources())) : constant_set(true));
    }
    if (crossed.empty() && constant.empty()) guards.clear();
}

void Thresholds::prove(Session& session, const Net& net) const {
    if (guards.empty()) return;
    const Model& model = net.model;
    const Terms point(session, model, "x");
    const Terms other(session, model, "y");
    session.assuming(point.valid(model) && other.valid(model), [&] {
        z3::expr_vector alike(session.context());
        for (const std::vector<SetPtr>* list : {&crossed, &constant}) {
            for (const SetPtr& side : *list) {
                prove_closed(model, point, spell(model, *side), *side, Direction::forward);
                if (list == &constant) prove_closed(model, point, spell(model, *side), *side, Direction::backward);
                alike.push_back(point.in(*side) == other.in(*side));
            }
        }
        for (const std::vector<RuleId>& rules : rules_by_step(model, session.budget())) {
            const std::optional<std::size_t> transition = net.transition_of[rules.front()];
            if (!transition) continue;
            session.prove(spell(model, model.rules[rules.front()]) + " fires only in a phase that allows it",
                          Firing(model, point, rules).possible && all(alike) && !other.in(*guards[*transition]));
        }
    });
}

}  // namespace recount::smt::flows
