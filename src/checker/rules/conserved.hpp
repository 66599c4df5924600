// Concludes: a goal may be replaced by a wider one; or a sum never exceeds what another sum is at the start.
//
// The states are put in parts that no mover or receiver of any rule leaves. The number of agents in a part is then the
// same in every configuration of a run.
#pragma once

#include "checker/kernel/system.hpp"

namespace recount::checker {

/// A cube whose pre* the certificate lists, and that equals `goal` on all that `start` reaches; or else the goal.
Id listed_goal(const System& system, Id start, Id goal);

/// A sum that no step changes, and that is nowhere below the given one.
std::vector<Term> conserved_above(const System& system, const std::vector<Term>& terms);

}  // namespace recount::checker
