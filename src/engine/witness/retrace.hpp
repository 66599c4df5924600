#pragma once

#include "engine/witness/backtracking.hpp"

namespace recount::engine {

/// A run between `found` and the start of a closure, read from the log of computing that closure again. It costs
/// about as much as the closure did, and may be long.
Run run_by_retracing(SetEvaluator& evaluator, const ClosureProblem& closing, const Configuration& found);

}  // namespace recount::engine
