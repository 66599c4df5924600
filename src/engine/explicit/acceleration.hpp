#pragma once

// A state that is fed by omega agents has omega agents itself. This is the acceleration of Karp and Miller for cycles
// of one rule; a search that uses it need only interleave the few agents that are counted.

#include "engine/explicit/walker.hpp"

namespace recount::engine {

/// Fires, omega times and with omega receivers, every rule that can repeat for ever and so fills another state.
/// Returns those steps.
std::vector<Step> accelerate(Walker& walker);

}  // namespace recount::engine
