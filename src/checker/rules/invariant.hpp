#pragma once

#include "checker/kernel/images.hpp"

namespace recount::checker {

/// Shows that the invariant is true of all that is reached from those members of `start` that lie in the `given`
/// sums, which have no modulus. `nodes` has the Ref of each node of the evidence.
void check_invariant(Images& images, const std::vector<Ref>& nodes, const ReachInvariant& invariant, Ref start,
                     const std::vector<Set>& given);

}  // namespace recount::checker
