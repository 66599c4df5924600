#include "encodings/boundedness.hpp"

#include <set>

#include "encodings/steps.hpp"
#include "model/printing.hpp"

namespace recount::smt {

std::optional<Weights> bounding_sum(Session& session, const Model& model) {
    const UnknownWeights weights(session, model);
    z3::solver solver = session.new_solver();
    for (const StateId state : model.states.ids()) session.add(solver, weights.of({{state, 1}}) >= 1);
    std::set<Weights> effects;
    for (const Rule& rule : model.rules) effects.insert(rule.effect());
    for (const Weights& effect : effects) session.add(solver, weights.of(effect) <= 0);
    return session.satisfiable(solver) ? std::optional(weights.value(solver.get_model())) : std::nullopt;
}

void prove_bounding_sum(Session& session, const Model& model, const Weights& sum) {
    const auto is_weighed = [&](StateId state) { return coefficient_of(sum, state) > 0; };
    if (sum.size() != model.states.size() || !std::ranges::all_of(model.states.ids(), is_weighed))
        throw Refuted("a sum that should bound all counts leaves one out");
    session.comment("Each start reaches finitely many configurations, since no step raises " + spell(model, sum));
    const Terms point(session, model, "b");
    session.assuming(point.valid(model), [&] {
        for (const std::vector<RuleId>& rules : rules_by_step(model, session.budget())) {
            const Firing firing(model, point, rules);
            session.prove(spell(model, model.rules[rules.front()]) + " does not raise that sum",
                          firing.possible && firing.after.sum(sum) > point.sum(sum));
        }
    });
}

}  // namespace recount::smt
