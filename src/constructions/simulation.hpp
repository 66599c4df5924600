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

/// Each run starts at a uniformly chosen member of the cube. A step chooses uniformly among the ways to choose a rule
/// that can fire and, in order, the agents that it takes. Every other agent that could hear a broadcast does so by a
/// uniformly chosen rule: always if it is reliable, and else with probability 1/2. A population protocol, whose
/// rules are all meetings of two or observations, also gets its `durations`. Call it on a Worker.
Estimate simulate(const Model& model, const Experiment& experiment, const Budget& budget);

}  // namespace recount::constructions
