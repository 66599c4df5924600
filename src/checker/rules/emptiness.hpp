// Concludes: a subquery has no run.
//
// The set of the ends of its runs is empty, or that of their starts is. The bounds of the evidence show which.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {

void check_no_run(Context& context, const Subquery& subquery, const Evidence& evidence);

}  // namespace recount::checker
