#pragma once

#include "checker/kernel/images.hpp"

namespace recount::checker {

/// Shows that every member of the bound's `to` is reached from a member of its `from`, or reaches one if not `forward`.
/// If `confined`, also that those runs stay in `to`. `nodes` has the Ref of each node of the evidence.
void check_derivations(Images& images, const std::vector<Ref>& nodes, const LowerBound& bound, bool forward,
                       bool confined);

/// The Ref of a node of the evidence.
inline Ref node_at(const std::vector<Ref>& nodes, Id node) {
    require(node < nodes.size(), "the evidence names a node that it does not have");
    return nodes[node];
}

}  // namespace recount::checker
