#pragma once

#include "engine/events/events.hpp"

namespace recount::engine {

/// Computes images of one set, skipping the receptions under which the set is closed anyway. A letter may have
/// thousands of receptions, while the set distinguishes only a few kinds of state.
class IdleMoves {
public:
    IdleMoves(const Layout& layout, const CountingSet& set);

    [[nodiscard]] const CountingSet& set() const { return set_; }
    /// The union of the result with the set equals that of `event(set)` with the set.
    CountingSet image(const Event& event);

private:
    const Layout& layout_;
    CountingSet set_;
    sets::Box hull_;
    /// For each position, the first of those that the set treats alike: an agent can move freely among them.
    std::vector<std::uint32_t> kind_;
};

}  // namespace recount::engine
