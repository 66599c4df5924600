// Concludes: there are no such runs.
//
// Suppose that there were. The formula has unknowns for some points of each run, and says of them what segments.hpp
// shows of all points. It would then have a solution, and it is refuted. The points are numbered:
//
//     0              the start
//     1              the end
//     2              where the run passes through `via`; without that, the start again
//     3 + 2i, 4 + 2i just before and just after the run enters threshold i
//
// A threshold here is any set. If a run starts outside the set and ends inside, some step enters it. Otherwise its two
// points may be anywhere, such as both at the start. Every point lies between the start and the end. For the pairs of
// points that the evidence lists, the one with fewer steps before it comes first.
//
// An end with a pre* in it asks where runs can no longer get. The evidence then has layers, and layers.hpp turns that
// end into a set without a pre*.
//
// The refutations are used in this order: those for the layers; one for each bound on listeners; the formula's own.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/runs.hpp"

namespace recount::checker {

void check_state_equation(Context& context, const Runs& runs, const StateEquationProof& proof);

}  // namespace recount::checker
