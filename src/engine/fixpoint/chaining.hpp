#pragma once

// The slow and obvious fixed point: apply each event in turn to the whole set. Unlike saturation it leaves a short
// trail, from which witnesses are read.

#include <functional>

#include "engine/events/events.hpp"

namespace recount::engine {

struct Iterate {
    const Event* event;  ///< What led here from the iterate before; null in the first.
    CountingSet set;
};

/// Growing sets from `start`, all inside `within`, up to the first that is `enough` or else to the fixed point.
std::vector<Iterate> chain(const Layout& layout, const std::vector<Event>& events, const CountingSet& start,
                           const CountingSet& within, const std::function<bool(const CountingSet&)>& enough);

}  // namespace recount::engine
