#pragma once

#include <vector>

#include "model/model.hpp"

namespace recount {

/// A group is a largest set of states that the movers and receivers of some rules connect.
struct Groups {
    Groups(const Model& model, const std::vector<RuleId>& rules);

    std::vector<StateId> first;  ///< For each state, the first one of its group.
    /// For each state, whether its group keeps its number of agents: nobody arrives in it, and nobody leaves.
    std::vector<bool> is_closed;
};

using Arrows = std::vector<std::pair<std::size_t, std::size_t>>;

/// For each vertex, the number of its strongly connected component. Components are numbered as a depth-first search
/// finishes them, which follows the arrows in their given order; so no arrow leads to a higher number.
std::vector<std::size_t> strong_components(std::size_t vertices, const Arrows& arrows);

}  // namespace recount
