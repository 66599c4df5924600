#include "checker/rules/maximum.hpp"

#include "checker/kernel/measure.hpp"
#include "checker/rules/conserved.hpp"
#include "checker/rules/emptiness.hpp"
#include "checker/rules/lasso.hpp"
#include "checker/rules/members.hpp"

namespace recount::checker {
namespace {

void check_unbounded(Context& context, const Subquery& runs, const Evidence& evidence) {
    const std::vector<Term>& terms = objective_of(context);
    if (evidence.lasso) {
        check_lasso(context.system, runs.source, *evidence.lasso, WeightedSum(context.system.model, terms),
                    context.poll);
        return;
    }
    context.bounds(evidence).insist(is_unbounded_in(context, runs.ends, evidence, terms),
                                    "the sum is not shown to be unbounded");
}

void check_nothing_above(Context& context, const Subquery& runs, const Evidence& evidence, Count maximum) {
    const std::vector<Term>& terms = objective_of(context);
    if (is_arithmetical(evidence)) {
        const Id larger = context.system.sum(terms, {as_count(Wide{maximum} + 1), unbounded});
        check_no_such_runs(context, {.start = runs.source, .ends = {larger}}, evidence);
        return;
    }
    Bounds& bounds = context.bounds(evidence);
    const Wide most = evidence.closures.empty() ? maximum_of(bounds.diagrams, bounds.at_most({runs.source}),
                                                             conserved_above(context.system, terms))
                                                : maximum_of(bounds.diagrams, bounds.at_most({runs.ends}), terms);
    bounds.insist(most <= maximum, "the upper bounds allow more than the maximum");
}

}  // namespace

const std::vector<Term>& objective_of(const Context& context) {
    const Set& sum = context.system[context.system.listed(context.certificate.query.right)];
    require(sum.form == Form::sum, "a maximum is not that of a sum");
    return sum.terms;
}

void check_maximum(Context& context, const Subquery& runs) {
    const WeightedSum sum(context.system.model, objective_of(context));
    const Evidence& evidence = context.certificate.subqueries[0];
    const std::optional<Count>& maximum = context.certificate.claims.maximum;
    const std::optional<Run>& run = context.certificate.claims.run;
    require(run.has_value() == (maximum && *maximum != unbounded),
            "a run goes with a finite maximum, and only with that");
    if (!maximum) {
        check_no_run(context, runs, evidence);
    } else if (*maximum == unbounded) {
        check_unbounded(context, runs, evidence);
    } else {
        require(sum.value(run->end.agents) == *maximum, "the run does not attain the maximum");
        check_nothing_above(context, runs, evidence, *maximum);
    }
}

}  // namespace recount::checker
