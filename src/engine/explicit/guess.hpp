#pragma once

#include <map>

#include "engine/explicit/walker.hpp"
#include "model/analysis/equations.hpp"

namespace recount::engine {

/// What the configurations have in common that a set reaches with few agents. Nothing of it is known for more agents.
struct Guess {
    /// The variables whose values tell the cases apart: all, or none if they take too many values together.
    std::vector<VariableId> variables;
    std::map<std::vector<ValueId>, AffineHull> cases;  ///< Under the values of those variables.
    std::vector<Count> most_agents;                    ///< For each state.
};

/// Looks at the first few sizes of a set without post* or pre*, and at a limited number of configurations of each.
Guess guess_from_small_sizes(const Model& model, const SetPtr& start, const Budget& budget);

}  // namespace recount::engine
