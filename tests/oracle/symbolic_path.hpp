// The paper's lemmas on paths in the symbolic graph, which turn a path into a run.
#pragma once

#include "model/symbolic.hpp"

namespace recount::testing {

struct SymbolicPath {
    SymbolicNode start;
    std::vector<SymbolicEdge> edges;

    [[nodiscard]] const SymbolicNode& node(std::size_t index) const { return index == 0 ? start : edges[index - 1].to; }
};

/// A path with the same ends and steps, on which a state that has left S never returns.
SymbolicPath normal_form(SymbolicPath path);

/// A run from a member of the path's first node to one of its last. Each end has at least `copies` agents beyond v in
/// every state of its S.
Run realise(const Model& model, const SymbolicPath& path, Count copies);

}  // namespace recount::testing
