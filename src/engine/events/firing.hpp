#pragma once

#include "engine/events/events.hpp"

namespace recount::engine {

/// An event as it is seen from its top level, for those values there that its guards treat alike.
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
    /// For a transfer that drains: where below the top an unbounded supply makes the destination unbounded.
    std::optional<CountingSet> endless;
    bool keeps_closed = false;  ///< Whether `below` takes closed sets to closed sets.
};

/// `monotone` says that one more agent never keeps any of the events below from firing.
std::vector<Firing> firings_of(const Event& event, Level top, bool monotone);

}  // namespace recount::engine
