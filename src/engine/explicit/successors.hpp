#pragma once

// The steps that can be taken from one configuration.

#include "engine/explicit/walker.hpp"

namespace recount::engine {

/// Calls `visit` with each single firing that the walker can take, and with `in_bulk` also with steps in which many
/// agents take one rule. `visit` must leave the walker where it found it.
///
/// Returns false if a broadcast can be heard in so many ways that only some were listed: by none, by all, and by one or
/// all agents of one state. A state with omega agents always hears by all of its rules at once.
bool each_step(Walker& walker, bool in_bulk, const std::function<void(const Step&)>& visit);

}  // namespace recount::engine
