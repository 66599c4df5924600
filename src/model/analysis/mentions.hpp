#pragma once

#include "model/evidence.hpp"

namespace recount {

/// The states and variables that a set without closures mentions; of a cube, those that it lists. In order, each once.
std::vector<Coordinate> mentioned_in(const SetPtr& set);

/// The variables that a rule tests or writes. In order, each once.
std::vector<VariableId> variables_of(const Rule& rule);

}  // namespace recount
