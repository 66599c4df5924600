#include "checker/rules/emptiness.hpp"

#include "checker/rules/linear_invariant.hpp"
#include "checker/rules/state_equation.hpp"

namespace recount::checker {

void check_no_run(Context& context, const Subquery& subquery, const Evidence& evidence) {
    if (is_arithmetical(evidence)) {
        check_no_such_runs(context, runs_of(context.system, subquery), evidence);
        return;
    }
    Bounds& bounds = context.bounds(evidence);
    bounds.insist(bounds.is_empty(subquery.set_for(evidence)),
                  "there is no run, and the bounds do not show that there can be none");
}

void check_no_such_runs(Context& context, const Runs& runs, const Evidence& evidence) {
    if (evidence.linear_invariant) {
        check_linear_invariant(context, runs, context.system.listed(*evidence.linear_invariant));
    } else {
        check_state_equation(context, runs, evidence.state_equation.value());
    }
}

}  // namespace recount::checker
