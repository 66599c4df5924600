// Concludes: a subquery has no run.
//
// The evidence has a linear invariant, or a proof by the state equation. Or else its bounds show that the set of the
// ends of the runs is empty, or that of their starts.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/runs.hpp"

namespace recount::checker {

void check_no_run(Context& context, const Subquery& subquery, const Evidence& evidence);

/// Whether the evidence rules out runs by arithmetic, and not by diagrams.
inline bool is_arithmetical(const Evidence& evidence) { return evidence.linear_invariant || evidence.state_equation; }

/// The evidence is arithmetical.
void check_no_such_runs(Context& context, const Runs& runs, const Evidence& evidence);

}  // namespace recount::checker
