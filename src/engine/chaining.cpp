#include "engine/chaining.hpp"

#include <algorithm>

namespace recount::engine {

std::vector<Layer> chain(const Layout& layout, const std::vector<Event>& events, const CountingSet& start,
                         const CountingSet& within, const std::function<bool(const CountingSet&)>& enough) {
    std::vector<Layer> layers{{nullptr, start & within}};
    if (enough(layers.back().set)) return layers;

    // States are laid out in the order in which agents pass through them, so one round goes far in that order, or
    // in the opposite one if the events are reversed.
    std::vector<const Event*> round;
    for (const Event& event : events) round.push_back(&event);
    std::ranges::stable_sort(round, {}, [&](const Event* event) {
        const Rule& moving = event->heard ? *event->heard : event->rule;
        const std::int64_t position = layout.level(moving.from);
        return std::pair(event->direction == Direction::forward ? position : -position, event->hops.empty());
    });
    for (std::size_t i = 0, settled = 0; settled < round.size(); i = (i + 1) % round.size()) {
        const CountingSet set = layers.back().set;
        const CountingSet grown = set | (image(layout, *round[i], set) & within);
        settled = grown == set ? settled + 1 : 0;
        if (grown == set) continue;
        layers.push_back({round[i], grown});
        if (enough(grown)) break;
    }
    return layers;
}

}  // namespace recount::engine
