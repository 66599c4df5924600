#include "checker/rules/emptiness.hpp"

namespace recount::checker {

void check_no_run(Context& context, const Subquery& subquery, const Evidence& evidence) {
    Bounds& bounds = context.bounds(evidence);
    bounds.insist(bounds.is_empty(subquery.set_for(evidence)),
                  "there is no run, and the bounds do not show that there can be none");
}

}  // namespace recount::checker
