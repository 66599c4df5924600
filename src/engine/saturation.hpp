#pragma once

#include "engine/events.hpp"

namespace recount::engine {

/// The least set that holds `start` and is closed under the events.
CountingSet saturate(const Layout& layout, const std::vector<Event>& events, const CountingSet& start);

}  // namespace recount::engine
