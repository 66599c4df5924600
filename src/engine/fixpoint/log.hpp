#pragma once

#include "engine/events/events.hpp"

namespace recount::engine {

/// A Derivation whose sets are still diagrams of the store.
struct LoggedDerivation {
    struct Step {
        std::shared_ptr<const Event> event;  ///< Null where the link takes no step.
        Link::Premise premise;
        CountingSet grown;
        CountingSet closed;
    };

    Level level;
    Level closed_from;  ///< The steps from `grown` to `closed` are at this level or below.
    CountingSet from;
    std::vector<Step> steps;
};

/// How a fixed point was reached. Each derivation comes after those that it uses.
using Log = std::vector<LoggedDerivation>;

}  // namespace recount::engine
