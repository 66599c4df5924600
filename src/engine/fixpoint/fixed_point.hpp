#pragma once

#include "engine/fixpoint/saturation.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

/// The closure under a list of events. Most are left to saturation, and the two kinds that it is bad at go round in
/// a loop outside it. Broadcasts that reach across the diagram leave it little to keep. And an event that no transfer
/// accelerates can go on for ever in one node of an infinite set, where an event further up would have ended that.
class FixedPoint {
public:
    struct Settings {
        bool finite = false;    ///< Only finitely many configurations will be added.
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
    std::vector<std::vector<Level>> pools_;  ///< Nothing else depends on how they are spread, so that is done last.
    std::optional<Saturation> saturation_;
};

/// Whether a broadcast over so many of the positions in the order leaves saturation little below it to keep.
inline bool is_wide(std::size_t span, std::size_t positions) {
    return span > std::max<std::size_t>(tuning::local_span, positions / 4);
}

}  // namespace recount::engine
