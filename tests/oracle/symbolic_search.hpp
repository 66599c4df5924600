#pragma once

// The paper's own decision procedure, as a third opinion on questions from cube to cube.

#include "model/analysis/boxes.hpp"
#include "model/run.hpp"

namespace recount::testing {

/// A run from cube to cube, read from the symbolic graph and put in normal form on the way; or nothing if there is
/// no path. The model is in a class of the paper. Throws LimitReached if there are too many nodes.
std::optional<Run> run_by_symbolic_graph(const Model& model, const Box& source, const Box& target);

}  // namespace recount::testing
