#pragma once

// What the other layers ask of Z3 beside verdicts.

#include "model/model.hpp"
#include "support/budget.hpp"

namespace recount::smt {

/// A member with the fewest agents of a set without post* or pre*; nothing if it is empty. Throws LimitReached.
std::optional<Configuration> smallest_member(const Model& model, const SetPtr& set, const Budget& budget);

/// A sum of all counts, with positive weights, that no rule raises; if there is one. Throws LimitReached.
std::optional<Weights> bounding_sum(const Model& model, const Budget& budget);

}  // namespace recount::smt
