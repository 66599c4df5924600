// Concludes: no witness starts with fewer agents than the run.
//
// No subquery has a run that starts with fewer agents. For a maximum, only the runs that attain it count. For a cut-off
// the bad sizes are known, and the run has the least of them.
//
// A witness in a post*, such as one for `leads to`, starts in the origin of that post*. Where agents come and go, the
// size in the origin is the one that counts, and so the run must begin there. If a subquery may lack some witnesses of
// its query, then its source must have no smaller member at all.
//
// This is the one claim that may come without evidence. It is then tried on the evidence for the verdict, and may be
// left unproved.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {

/// Returns whether the claim is shown. All other claims of the certificate must have been checked.
bool check_fewest_agents(Context& context, const std::vector<Subquery>& subqueries);

}  // namespace recount::checker
