#include "encodings/decide/affine.hpp"

#include "encodings/confirm/closedness.hpp"
#include "encodings/steps.hpp"
#include "model/analysis/equations.hpp"
#include "portfolio/tunables.hpp"

// Begin with no configuration. While Z3 finds a start outside the affine hull of those so far, or a step out of it, add
// that configuration (Reps, Sagiv and Yorsh, VMCAI 2004). Each one raises a dimension, so this soon ends. Unlike the
// native engine's test of equations, Z3 knows what a linear guard implies.

namespace recount::smt {
namespace {

/// By the values of the shared variables; or all under no values, if they have too many combinations.
using Hulls = std::map<std::vector<ValueId>, AffineHull>;

SetPtr union_of_hulls(const Hulls& hulls) {
    std::vector<SetPtr> cases;
    for (const auto& [values, hull] : hulls) {
        std::vector<SetPtr> parts;
        for (std::uint32_t id = 0; id < values.size(); ++id) parts.push_back(value_is(VariableId{id}, values[id]));
        for (const auto& [terms, value] : hull.equations) parts.push_back(linear_condition(terms, {value, value}));
        cases.push_back(all_of(std::move(parts)));
    }
    return any_of(std::move(cases));
}

}  // namespace

SetPtr affine_invariant(Session& session, const Model& model, const SetExpr& source) {
    Count combinations = 1;
    for (const SharedVariable& variable : model.variables)
        combinations = capped_product(combinations, variable.domain->size);
    const bool by_values = static_cast<std::size_t>(combinations) <= tuning::most_cases;
    const Terms point(session, model, "x");
    const AnyStep step(model, point, model.rule_ids(), "", Firings::one);
    z3::solver solver = session.new_solver();
    session.add(solver, point.valid(model) && step.possible);
    Hulls hulls;
    SetPtr invariant = union_of_hulls(hulls);
    while (const auto found =
               session.solve(solver, (point.in(source) || point.in(*invariant)) && !step.after.in(*invariant))) {
        const Configuration outsider = step.after.value(*found);
        hulls.try_emplace(by_values ? outsider.shared : std::vector<ValueId>{}, model.states.size())
            .first->second.add(outsider.agents, session.budget());
        invariant = union_of_hulls(hulls);
    }
    session.assuming(point.valid(model), [&] {
        session.prove("the equations hold in the source", point.in(source) && !point.in(*invariant));
        prove_closed(model, point, "the set with the equations", *invariant, Direction::forward);
    });
    return invariant;
}

}  // namespace recount::smt
