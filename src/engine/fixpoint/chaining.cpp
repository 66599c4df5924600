#include "engine/fixpoint/chaining.hpp"

#include <algorithm>

namespace recount::engine {
namespace {

// States are laid out in the order in which agents pass through them, so one round goes far in that order, or in the
// opposite one if the events are reversed.
std::pair<std::int64_t, bool> turn_of(const Layout& layout, const Event& event) {
    const bool forward = event.direction == Direction::forward;
    const Rule& rule =
        layout.model().rules[event.kind.form == StepKind::Form::heard_once ? event.kind.reception : event.kind.rule];
    const std::int64_t position = layout.level(rule.from);
    return {forward ? position : -position, !event.hearing};
}

}  // namespace

std::vector<Iterate> chain(const Layout& layout, const std::vector<Event>& events, const CountingSet& start,
                           const CountingSet& within, const std::function<bool(const CountingSet&)>& enough) {
    std::vector<Iterate> iterates{{nullptr, start & within}};
    if (enough(iterates.back().set)) return iterates;
    std::vector<const Event*> round;
    for (const Event& event : events) round.push_back(&event);
    std::ranges::stable_sort(round, {}, [&](const Event* event) { return turn_of(layout, *event); });
    for (std::size_t next = 0, settled = 0; settled < round.size();) {
        const Event* event = round[next++ % round.size()];
        const CountingSet set = iterates.back().set;
        const CountingSet grown = set | ((*event)(set)&within);
        settled = grown == set ? settled + 1 : 0;
        if (grown == set) continue;
        iterates.push_back({event, grown});
        if (enough(grown)) break;
    }
    return iterates;
}

}  // namespace recount::engine
