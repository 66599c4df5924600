#pragma once

#include <vector>

#include "model/evidence.hpp"
#include "support/budget.hpp"

namespace recount::engine {

/// An order of the states and shared variables, from the top of the diagrams down, for computing these sets. It comes
/// from the structure of the rules, not from the order of the file. It obeys the limits of the budget, but adds
/// nothing to its work, since all methods of a race share one order.
std::vector<Coordinate> variable_order(const Model& model, const std::vector<SetPtr>& sets, const Budget& limits);

/// The shared variables, then the states, each as they are numbered.
std::vector<Coordinate> plain_order(const Model& model);

}  // namespace recount::engine
