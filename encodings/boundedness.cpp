#include "encodings/boundedness.hpp"

#include <set>
#include <sstream>

#include "encodings/steps.hpp"
#include "model/analysis/bounding_sum.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"
#include "support/system/child_process.hpp"

namespace recount::smt {
namespace {

// Z3 4.8.12 does not heed an interruption while it pivots a large linear program, so that gets a process of its own.
std::optional<Weights> solve_for_bounding_sum(Session& session, const Model& model) {
    const UnknownWeights weights(session, model);
    z3::expr_vector conditions(session.context());
    for (const StateId state : model.states.ids()) conditions.push_back(weights.of({{state, 1}}) >= 1);
    std::set<Weights> effects;
    for (const Rule& rule : model.rules) effects.insert(rule.effect());
    for (const Weights& effect : effects) conditions.push_back(weights.of(effect) <= 0);

    z3::solver solver = session.new_solver();
    std::istringstream reply(in_child_process(session.budget(), [&] {
        solver.add(conditions);
        const z3::check_result result = solver.check();
        if (result != z3::sat) return std::string(result == z3::unsat ? "unsat" : "unknown");
        std::string text = "sat";
        for (const Term term : weights.value(solver.get_model())) text += ' ' + std::to_string(term.coefficient);
        return text;
    }));
    std::string result;
    reply >> result;
    if (result == "unknown") throw LimitReached("Z3 gave up");
    if (result == "unsat") return std::nullopt;
    Weights sum = model.size_terms(true);
    for (Term& term : sum) reply >> term.coefficient;
    return sum;
}

}  // namespace

std::optional<Weights> bounding_sum(Session& session, const Model& model) {
    const std::optional<Weights> guess = guess_bounding_sum(model, Budget(session.budget(), tuning::bounding_sum_work));
    return guess ? guess : solve_for_bounding_sum(session, model);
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
