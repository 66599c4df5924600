// Concludes: the cut-off has this sign and this value.
//
// The start has just the claimed sizes, and the subquery's runs begin at just those that are called bad. The sign and
// the value are then held against their definition. A size that the start does not have is neither good nor bad.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {

void check_cutoff(Context& context, const Subquery& violations, const certificate::Cutoff& cutoff);

}  // namespace recount::checker
