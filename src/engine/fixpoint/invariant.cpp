// Two facts go into the cheap invariant. States that cannot be occupied stay empty. And a group of states keeps its
// number of agents, which pays only for small numbers, such as a leader or a control token.

#include "engine/fixpoint/invariant.hpp"

#include <map>

#include "model/analysis/cover.hpp"
#include "model/analysis/groups.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

Cover cover_of_all_rules(const Layout& layout, const Box& start) {
    return cover(layout.model(), layout.model().rule_ids(), start,
                 [&](std::uint64_t work) { layout.store().spend(work); });
}

}  // namespace

std::vector<RuleId> live_rules(const Layout& layout, const CountingSet& set) {
    if (set.empty()) return {};
    layout.store().spend(layout.model().rules.size());
    return cover_of_all_rules(layout, layout.hull(set)).live_rules;
}

CountingSet cheap_invariant(const Layout& layout, const CountingSet& set) {
    if (set.empty()) return set;
    const Model& model = layout.model();
    Box hull = layout.hull(set);
    // Every value counts as readable here: the invariant does not say which values a variable can hold.
    hull.values = whole_box(model).values;
    const Cover reach = cover_of_all_rules(layout, hull);
    const Groups groups(model, reach.live_rules);
    std::map<StateId, Sum> totals;
    Cube occupied;
    for (const StateId state : model.states.ids()) {
        if (!reach.occupied[state]) continue;
        occupied.bounds.push_back({state, any_count});
        if (!groups.is_closed[state]) continue;
        Sum& total = totals[groups.first[state]];
        total.terms.push_back({state, 1});
        total.range = total.range + (hull.agents[state].high <= tuning::few_agents ? hull.agents[state] : any_count);
    }
    std::vector<CountingSet> parts{layout.set_of(occupied)};
    for (const auto& [representative, total] : totals) {
        if (total.range.high <= tuning::few_agents) parts.push_back(layout.set_of(total));
    }
    return combined(layout, std::move(parts), true);
}

}  // namespace recount::engine
