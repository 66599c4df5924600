// Sets that are wanted beside a verdict. Both functions need a Worker.
#pragma once

#include "model/evidence.hpp"
#include "support/budget.hpp"

namespace recount::engine {

/// The set as `value` of the tables, without any evidence.
Evidence diagram_of(const Model& model, const SetPtr& set, const Budget& budget);

/// The predicate that a well-specified protocol computes, as conditions on its input states. It is exact on inputs, and
/// takes the simpler form on crowds below the protocol's least size.
SetPtr computed_predicate(const Model& model, const Budget& budget);

}  // namespace recount::engine
