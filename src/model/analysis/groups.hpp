#pragma once

#include <vector>

#include "model/model.hpp"

namespace recount {

/// For each state, the first of the states that `rules` connect it to. A group keeps its number of agents.
std::vector<StateId> groups(const Model& model, const std::vector<RuleId>& rules);

using Arrows = std::vector<std::pair<std::size_t, std::size_t>>;

/// For each vertex, the number of its strongly connected component. Components are numbered as a depth-first search
/// finishes them, which follows the arrows in their given order; so no arrow leads to a higher number.
std::vector<std::size_t> strong_components(std::size_t vertices, const Arrows& arrows);

}  // namespace recount
