#pragma once

#include "engine/events/events.hpp"

namespace recount::engine {

/// An event, split at its top level: one firing for each range of top values on which its guards agree.
struct Firing {
    enum class Shape : std::uint8_t {
        watches,  ///< The top value stays.
        drains,   ///< The top count falls by 1.
        fills,    ///< The top count rises by 1.
        jumps,    ///< A variable is written.
        tangled,  ///< Anything else; `below` is the whole event.
    };
    Shape shape = Shape::tangled;
    sets::Shift top;
    Event below;
    std::shared_ptr<const Event> whole;  ///< For the log, if there is one.
    /// For a transfer that drains: the lower points whose guard stays true however many agents arrive.
    std::optional<CountingSet> endless;
    bool keeps_closed = false;  ///< Whether `below` takes closed sets to closed sets.
};

/// `monotone` says that one more agent never keeps any of the events below from firing.
std::vector<Firing> firings_of(const Event& event, Level top, bool monotone);

}  // namespace recount::engine
