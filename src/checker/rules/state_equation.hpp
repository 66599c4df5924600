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
// The useful thresholds are comparisons in guards, but the argument holds for any set. If a run starts outside the set
// and ends inside, some step enters it. Otherwise its two points may be anywhere, such as both at the start. Every
// point lies between the start and the end. For the pairs of points that the evidence lists, the one with fewer steps
// before it comes first. If the run must stay in a set, so do its points from point 2 on. Where there are several ends,
// each has a run with points of its own, and all share the start.
//
// An end of the form !pre*(X) asks where runs can no longer get. If the evidence has layers, layers.hpp turns that end
// into a set without a pre*. Any other post* or pre* counts as true, which only adds solutions.
//
// The refutations are used in this order: those for the layers; one for each bound on listeners; the formula's own.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/runs.hpp"

namespace recount::checker {

void check_state_equation(Context& context, const Runs& runs, const StateEquationProof& proof);

}  // namespace recount::checker
