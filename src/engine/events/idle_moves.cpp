// If a set is closed under moving one agent from p to q, a lossy broadcast gains nothing from a reception p -> q: the
// agents that would take it may as well have moved before, and then not listen.

#include "engine/events/idle_moves.hpp"

namespace recount::engine {

IdleMoves::IdleMoves(const Layout& layout, const CountingSet& set)
    : layout_(layout), set_(set), hull_(sets::hull(set, layout.dimensions())), kind_(hull_.size()) {
    sets::Store& store = layout.store();
    // Neighbouring states are alike if, at every node of the upper one, an extra agent in either has the same effect.
    std::vector<std::vector<sets::Ref>> nodes(kind_.size());
    std::vector<bool> skipped_into(kind_.size());
    skipped_into[set.full() ? 0 : set.level() / 2] = true;
    for (const sets::Ref node : nodes_of(set)) {
        nodes[store.level(node) / 2].push_back(node);
        for (std::uint32_t i = 0; i < store.degree(node); ++i) {
            const Level below = store.level(store.edge(node, i).child);
            if (below != sets::leaf_level && below > store.level(node) + 2) skipped_into[below / 2] = true;
        }
    }
    std::optional<std::uint32_t> untested;
    for (std::uint32_t position = 0; position < kind_.size(); ++position) {
        kind_[position] = position;
        if (layout.order()[position].shared) continue;
        if (nodes[position].empty()) {
            kind_[position] = *(untested = untested.value_or(position));
        } else if (!skipped_into[position] && !layout.order()[position - 1].shared) {
            const sets::TranslationId upper = store.translation({{2 * position - 2, {1}, -1}});
            const sets::TranslationId lower = store.translation({{2 * position, {1}, -1}});
            const auto alike = [&](sets::Ref node) {
                return translate({store, node}, upper) == translate({store, node}, lower);
            };
            if (std::ranges::all_of(nodes[position - 1], alike)) kind_[position] = kind_[position - 1];
        }
    }
}

CountingSet IdleMoves::image(const Event& event) {
    const Rule& rule = layout_.model().rules[event.kind.rule];
    // A guard would see the agents that have moved before.
    if (!event.hearing || event.hearing->reliable || (rule.guard && event.direction == Direction::forward))
        return event(set_);
    CountingSet result = event.before(set_);
    if (result.empty()) return result;
    layout_.store().spend(event.hearing->program.instructions().size());
    std::vector<const Instruction*> needed;
    for (const Instruction& each : event.hearing->program.instructions()) {
        // A shadow counts as its state. Nobody hears twice, so a reception out of an empty state moves nobody.
        const bool idle =
            each.reception &&
            ((each.route.from % 2 == 0 && hull_[each.route.from / 2].high == 0) ||
             (layout_.model().rules[*each.reception].to && kind_[each.route.from / 2] == kind_[each.route.to / 2]));
        if (!idle) needed.push_back(&each);
    }
    return event.after(run(needed, result));
}

}  // namespace recount::engine
