#pragma once

// The obligations behind what is said of dead transitions. They use the step relation, and throw Refuted if they fail.

#include "encodings/decide/flow/layers.hpp"

namespace recount::smt::flows {

/// The configurations in which none of these transitions is enabled.
SetPtr dead_set(const Net& net, const std::vector<std::size_t>& transitions);

/// Shows that each layer is dead for the reason that it gives, so that every bottom component lies in the dead set.
void prove_layers(Session& session, const Net& net, const NetLayering& layering);

/// Shows that no step changes the configuration.
void prove_dead_end(Session& session, const Model& model, const Configuration& configuration);

}  // namespace recount::smt::flows
