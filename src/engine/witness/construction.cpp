#include "engine/witness/construction.hpp"

#include "engine/explicit/shorten.hpp"
#include "engine/witness/retrace.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

Run run_in_closure(Workspace& workspace, const Evaluation& closure, const Configuration& found) {
    return run_by_retracing(workspace.evaluator(), closure.closing.value(), found);
}

MemberTest test_for(const Layout& layout, const SetPtr& set, const Evaluation* evaluation) {
    if (!set || !set->has_closure) return {set, {}};
    if (!evaluation->exact) return {as_condition(layout, *evaluation), {}};
    return {set, [&layout, evaluation](const Configuration& now) {
                return contains(evaluation->value, layout.point_of(now));
            }};
}

/// The evaluation of post*(origin) within that of a set, if it holds the point.
const Evaluation* closure_from(const Evaluation& set, const SetExpr& origin, const sets::Point& point) {
    if (!set.expr->has_closure || !contains(set.value, point)) return nullptr;
    if (const auto* closure = set.expr->as<Closure>()) {
        return closure->direction == Direction::forward && closure->operand.get() == &origin ? &set : nullptr;
    }
    for (const Evaluation* operand : set.operands) {
        if (const Evaluation* found = closure_from(*operand, origin, point)) return found;
    }
    return nullptr;
}

const Evaluation& first_set(const SubquerySets& sets) { return sets.source != nullptr ? *sets.source : *sets.target; }

void add_lead_in(Workspace& workspace, const Subquery& subquery, const SubquerySets& sets, Witness& witness) {
    const Layout& layout = workspace.layout();
    const sets::Point start = layout.point_of(witness.run.start);
    for (std::size_t origin = 0; origin < subquery.origins.size(); ++origin) {
        const Evaluation* closure = closure_from(first_set(sets), *subquery.origins[origin], start);
        if (closure == nullptr) continue;
        // Where the subquery's own run has no step, any member of the subquery will do.
        const bool any_member = witness.run.steps.empty() && sets.whole->exact;
        const CountingSet ends =
            any_member ? first_set(sets).value & sets.target->value & closure->value : layout.set_of(witness.run.start);
        const MemberTest end{subquery.ends,
                             [&](const Configuration& now) { return contains(ends, layout.point_of(now)); }};
        Run run = shortened(layout.model(), run_in_closure(workspace, *closure, witness.run.start), {end, {}},
                            workspace.budget());
        if (any_member) witness.run.end = run.end;
        if (run.steps.empty() && !subquery.moves) {
            witness.run = std::move(run);
            return;
        }
        witness.lead_in = {origin, run.steps.size()};
        std::ranges::move(witness.run.steps, std::back_inserter(run.steps));
        witness.run.steps = std::move(run.steps);
        witness.run.start = std::move(run.start);
        return;
    }
}

// The longer run is only an illustration, so it is given up if it costs much more than the verdict did.
void add_sequel(Workspace& workspace, const SetExpr& sequel, const CountingSet& region, Run& run) {
    const Layout& layout = workspace.layout();
    const std::optional<Run> rest = workspace.within(tuning::sequel_work + workspace.work(), [&] {
        const Evaluation& closure = workspace.evaluator().evaluate(sequel, {region, layout.constant(true)});
        if (!contains(closure.value, layout.point_of(run.end))) return Run{run.end, {}, run.end};
        const Course course{test_for(layout, operands(sequel).front(), closure.operands.front())};
        return shortened(layout.model(), run_in_closure(workspace, closure, run.end), course, workspace.budget());
    });
    if (!rest) return;
    for (const Step& step : rest->steps) append(run.steps, step);
    run.end = rest->end;
}

}  // namespace

Witness construct_witness(Workspace& workspace, const Question& question, const SubquerySets& sets,
                          const Configuration& found) {
    const Subquery& subquery = *sets.subquery;
    const Layout& layout = workspace.layout();
    Witness witness{{found, {}, found}};
    if (subquery.moves) {
        Course course{test_for(layout, subquery.target, sets.target),
                      test_for(layout, subquery.within, sets.closure->within)};
        if (question.goal == Goal::maximum) {
            const Count most = sum_range(layout.set_of(found), layout.coefficients(question.objective)).high;
            course.target = {make_set(Sum{question.objective, {most, unbounded}}), {}};
        }
        witness.run =
            shortened(layout.model(), run_in_closure(workspace, *sets.closure, found), course, workspace.budget());
    }
    if (subquery.sequel) add_sequel(workspace, *subquery.sequel, sets.target->region, witness.run);
    add_lead_in(workspace, subquery, sets, witness);
    return witness;
}

void certify_witness(Certifier& certifier, const Layout& layout, const SubquerySets& sets, const Witness& witness) {
    const Subquery& subquery = *sets.subquery;
    const Run own = own_run(layout.model(), witness);
    if (sets.source != nullptr) certifier.include(*sets.source, layout.set_of(own.start));
    certifier.include(*sets.target, layout.set_of(own.end));
    if (subquery.within && subquery.within->has_closure) {
        const Count size = layout.model().size_of(own.start);
        const Evaluation& within = *sets.closure->within;
        certifier.include(
            within, within.value & (is_conservative(layout.model()) ? layout.of_size({size, size}) : within.region));
    }
    if (!witness.lead_in) return;
    const Evaluation* closure =
        closure_from(first_set(sets), *subquery.origins[witness.lead_in->origin], layout.point_of(own.start));
    certifier.include(*closure->operands.front(), layout.set_of(witness.run.start));
}

SetPtr as_condition(const Layout& layout, const CountingSet& set) {
    NodeCopier copier(layout);
    const NodeId node = copier.node_of(set);
    return node_sets(layout.model(), copier.evidence)[node];
}

SetPtr as_condition(const Layout& layout, const Evaluation& evaluation) {
    const SetExpr& expr = *evaluation.expr;
    if (!expr.has_closure) return make_set(expr.form);
    if (evaluation.exact) return as_condition(layout, evaluation.value);
    std::vector<SetPtr> parts;
    for (const Evaluation* operand : evaluation.operands) parts.push_back(as_condition(layout, *operand));
    if (const auto* junction = expr.as<Junction>()) return make_set(Junction{junction->intersection, std::move(parts)});
    return expr.as<Not>() != nullptr ? negation(parts.front()) : parts.front();
}

}  // namespace recount::engine
