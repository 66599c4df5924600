#pragma once

#include "engine/fixpoint/saturation.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

/// The closure under a list of events. Most are left to saturation, but two kinds are applied in an outer loop. A
/// broadcast that spans most levels would invalidate nearly all saturated nodes. And on an infinite set, an event that
/// no transfer accelerates can fire for ever in one node, although an event further up would have ended that growth.
class FixedPoint {
public:
    struct Settings {
        bool finite = false;    ///< Only finitely many configurations are expected to be added.
        bool monotone = false;  ///< One more agent never keeps an event from firing, nor has to move in it.
        bool by_rules = false;  ///< Every event must stand for one rule.
        Log* log = nullptr;     ///< Gets the derivations of all that is computed.
    };

    FixedPoint(const Layout& layout, std::vector<Event> events, Settings settings);

    /// The least set that holds `start` and is closed under the events.
    CountingSet operator()(const CountingSet& start);

private:
    const Layout& layout_;
    Log* log_;
    std::vector<Event> outer_;
    std::vector<std::vector<Level>> pools_;  ///< No event tests how a pool is spread, so pools are mixed last.
    std::optional<Saturation> saturation_;
};

/// Whether a broadcast that spans `span` of the `positions` in the order is too wide for saturation to pay.
inline bool is_wide(std::size_t span, std::size_t positions) {
    return span > std::max<std::size_t>(tuning::local_span, positions / 4);
}

}  // namespace recount::engine
