#pragma once

// Runs that a person can follow.

#include "engine/explicit/walker.hpp"

namespace recount::engine {

/// A run from the same start that keeps to the course, as `run` must. It stops at its first configuration in the
/// target, has no step or receiver that it was seen not to need, and has the fewest firings if a breadth-first search
/// finds them quickly. The work is bounded by some tens of milliseconds, and a few microseconds for each step.
Run shortened(const Model& model, Run run, const Course& course, const Budget& budget);

}  // namespace recount::engine
