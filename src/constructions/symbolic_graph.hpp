#pragma once

#include <functional>

#include "model/symbolic.hpp"
#include "support/budget.hpp"

namespace recount::constructions {

/// Calls `visit` for each of the up to exponentially many edges from `node`. The model must be rbn, asms or io.
void each_edge(const Model& model, const SymbolicNode& node, const Budget& budget,
               const std::function<void(const SymbolicEdge&)>& visit);

/// The part of the graph of this index that is reachable from the nodes that lie wholly in `from`, a counting set.
/// Throws InputError for a model outside the paper's classes, and if the graph passes `limits::graph_nodes` or
/// `limits::graph_edges`. Call it on a Worker.
SymbolicGraph symbolic_graph(const Model& model, Count index, const SetExpr& from, const Budget& budget);

}  // namespace recount::constructions
