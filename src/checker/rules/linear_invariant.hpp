// Concludes: there are no such runs.
//
// The invariant is a set without post* or pre*, which may have any linear conditions. It holds the start, no step leads
// out of it, and it misses the first end. Each of these is shown by refuting the formula for its opposite: one for the
// start, then one for each rule in order, and then one for the end.
//
// If runs must stay within a set from their start on, only the steps inside that set count.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/runs.hpp"

namespace recount::checker {

void check_linear_invariant(Context& context, const Runs& runs, Id invariant);

}  // namespace recount::checker
