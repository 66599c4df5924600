#pragma once

#include "model/analysis/boxes.hpp"
#include "model/result.hpp"
#include "support/budget.hpp"

namespace recount::constructions {

struct Experiment {
    Box from;  ///< Finite and not empty.
    SetPtr to;
    std::uint64_t runs = 0;
    std::uint64_t step_limit = 0;
    std::uint64_t seed = 0;
};

/// Each run starts at a uniformly chosen member of the cube. Call it on a Worker.
///
/// In a population protocol, whose rules are all meetings of two or observations, an ordered pair of agents is chosen
/// uniformly, and then one of its rules. Only such a model gets `durations`.
///
/// In any other model, a step chooses uniformly among the ways to choose a rule that can fire and, in order, the agents
/// that it takes. Every other agent that could hear a broadcast does so by a uniformly chosen rule: always if the
/// broadcast is reliable, and else with probability 1/2.
Estimate simulate(const Model& model, const Experiment& experiment, const Budget& budget);

}  // namespace recount::constructions
