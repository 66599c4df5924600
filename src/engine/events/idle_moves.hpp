#pragma once

#include "engine/events/events.hpp"

namespace recount::engine {

/// Knows moves of a single agent that cannot lead out of one set. A letter may have thousands of receptions, and the
/// set tell only a few kinds of state apart.
class IdleMoves {
public:
    IdleMoves(const Layout& layout, const CountingSet& set);

    [[nodiscard]] const CountingSet& set() const { return set_; }
    /// Together with the set, the same as `event(set)`.
    CountingSet image(const Event& event);

private:
    const Layout& layout_;
    CountingSet set_;
    sets::Box hull_;
    /// For each position, the first of those that the set treats alike: an agent can move freely among them.
    std::vector<std::uint32_t> kind_;
};

}  // namespace recount::engine
