#pragma once

#include "engine/events/firing.hpp"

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

/// Closes sets under some events. It remembers what it has closed.
class Saturation {
public:
    /// If `log` is not null, it gets a derivation for each node that grows, and must outlive this object.
    Saturation(sets::Store& store, const std::vector<Event>& events, bool monotone, Log* log);

    CountingSet operator()(const CountingSet& set) { return closed(set, 0); }

private:
    struct Group {
        Level level;
        std::vector<Firing> firings;
    };
    class Growing;

    /// `set` closed under the groups from `group` on.
    CountingSet closed(const CountingSet& set, std::uint32_t group);
    CountingSet with_closed_children(const CountingSet& set, Level level, std::uint32_t group);

    sets::Store& store_;
    Log* log_;
    std::vector<Group> groups_;
    std::uint32_t first_key_ = 0;
};

}  // namespace recount::engine
