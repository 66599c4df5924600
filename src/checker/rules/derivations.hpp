#pragma once

#include "checker/kernel/images.hpp"

namespace recount::checker {

/// Shows that every member of the bound's `to` is reached from a member of its `from`, or reaches one if not `forward`.
/// If `confined`, also that those runs stay in `to`. `nodes` has the Ref of each node of the evidence.
void check_derivations(Images& images, const std::vector<Ref>& nodes, const LowerBound& bound, bool forward,
                       bool confined);

}  // namespace recount::checker
