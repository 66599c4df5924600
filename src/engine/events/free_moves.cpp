#include "engine/events/free_moves.hpp"

#include <map>
#include <set>

#include "model/analysis/groups.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

std::vector<Event> with_short_free_moves(const Layout& layout, std::vector<Event> events) {
    const auto is_free = [&](const Event& event) {
        if (!event.transfer || !event.transfer->guard.full() || event.kind.form != StepKind::Form::unheard)
            return false;
        const Rule& rule = layout.model().rules[event.kind.rule];
        return !rule.guard && rule.has_one_mover() && rule.writes.empty() && rule.signal != Signal::reliable;
    };
    Arrows arrows;
    for (const Event& event : events) {
        if (is_free(event)) arrows.emplace_back(event.transfer->from / 2, event.transfer->to / 2);
    }
    if (arrows.size() < 2) return events;
    const Direction direction = events.front().direction;
    const std::vector<std::size_t> component = strong_components(layout.order().size(), arrows);
    std::erase_if(events, [&](const Event& event) {
        return is_free(event) && component[event.transfer->from / 2] == component[event.transfer->to / 2];
    });
    const auto add = [&](StateId from, StateId to) {
        const bool forward = direction == Direction::forward;
        const StepKind kind{.form = StepKind::Form::free_move, .from = forward ? from : to, .to = forward ? to : from};
        events.push_back(
            transfer_event(kind, direction, {layout.level(from), layout.level(to), layout.constant(true)}));
    };
    std::map<std::size_t, StateId> above;
    for (std::size_t position = 0; position < component.size(); ++position) {
        const StateId state{layout.order()[position].id};
        const auto [entry, first] = above.try_emplace(component[position], state);
        if (first) continue;
        add(entry->second, state);
        add(state, entry->second);
        entry->second = state;
    }
    return events;
}

std::vector<std::vector<Level>> take_pools(std::vector<Event>& events) {
    const auto is_short = [](const Event& event) {
        return event.kind.form == StepKind::Form::free_move && event.span().second == event.span().first + 2;
    };
    std::set<Level> tops;
    for (const Event& event : events) {
        if (is_short(event)) tops.insert(event.span().first);
    }
    if (tops.empty()) return {};
    std::map<Level, std::vector<Level>> blocks;  // By their last level.
    std::vector<Level> block;
    for (const Level top : tops) {
        block.push_back(top);
        if (tops.contains(top + 2)) continue;
        block.push_back(top + 2);
        if (block.size() >= tuning::least_pool) blocks[top + 2] = block;
        block.clear();
    }
    for (const Event& event : events) {
        if (is_short(event)) continue;
        const auto [top, bottom] = event.span();
        auto met = blocks.lower_bound(top);
        while (met != blocks.end() && met->second.front() <= bottom) met = blocks.erase(met);
    }
    std::erase_if(events, [&](const Event& event) {
        const auto met = blocks.lower_bound(event.span().first);
        return is_short(event) && met != blocks.end() && met->second.front() <= event.span().first;
    });
    std::vector<std::vector<Level>> pools;
    for (auto& entry : blocks) pools.push_back(std::move(entry.second));
    return pools;
}

}  // namespace recount::engine
