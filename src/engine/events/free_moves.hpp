#pragma once

#include "engine/events/events.hpp"

namespace recount::engine {

/// Events with the same closure. Where agents can go round freely among some states, the moves among those are replaced
/// by moves between neighbours in the variable order, which are few and touch few levels. The new events stand for no
/// single rule, so no run can be read from them.
std::vector<Event> with_short_free_moves(const Layout& layout, std::vector<Event> events);

/// A pool is a block of neighbouring states among which agents move freely, and which no other event spans. Removes the
/// moves within pools from a result of `with_short_free_moves`, and returns the levels of each pool.
std::vector<std::vector<Level>> take_pools(std::vector<Event>& events);

}  // namespace recount::engine
