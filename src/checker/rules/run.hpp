// Concludes: a subquery has a witness.
//
// The run is replayed step by step. It must begin in the source, stay where the subquery asks, and end in the target.
// If it has a lead-in, that begins in an origin, and so shows that the rest begins in post* of that origin. A
// configuration lies in any other post* or pre* if it is in the operand, or if bounds or a second run show that. It
// lies outside one if bounds show that. A *dead end* is a configuration that no step changes, so it lies in a pre* just
// if it lies in the operand.
#pragma once

#include "checker/kernel/replay.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {

/// `in_closure` is called only if a post* or pre* matters.
void check_run(System& system, const Subquery& subquery, const Run& run, const Replay::ClosureTest& in_closure,
               const Poll& poll);

/// Whether the literal is a pre*, and the steps lead from the start into its operand.
bool leads_into_closure(const System& system, const Configuration& start, const std::vector<Step>& steps,
                        Literal closure, const Poll& poll);

}  // namespace recount::checker
