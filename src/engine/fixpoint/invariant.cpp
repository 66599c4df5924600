// Three facts go into it. States that cannot be occupied stay empty. A group of states keeps its number of agents,
// which pays only for small numbers, such as a leader or a control token. And an agent that is there for sure stays
// among the states that it can get to.

#include "engine/fixpoint/invariant.hpp"

#include <map>
#include <set>

#include "model/analysis/cover.hpp"
#include "model/analysis/groups.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

std::vector<Sum> traps(const Model& model, const std::vector<RuleId>& rules, const std::vector<StateId>& origins) {
    std::vector<std::vector<StateId>> successors(origins.empty() ? 0 : model.states.size());
    for (const RuleId id : origins.empty() ? std::vector<RuleId>{} : rules) {
        for (const Move& move : model.rules[id].movers()) successors[move.from].push_back(move.to);
    }
    std::vector<Sum> sums;
    for (const StateId origin : origins) {
        std::set<StateId> seen{origin};
        for (std::vector<StateId> open{origin}; !open.empty();) {
            const StateId state = open.back();
            open.pop_back();
            for (const StateId next : successors[state]) {
                if (seen.insert(next).second) open.push_back(next);
            }
        }
        sums.push_back({{}, {1, unbounded}});
        for (const StateId state : seen) sums.back().terms.push_back({state, 1});
    }
    return sums;
}

}  // namespace

std::vector<RuleId> live_rules(const Layout& layout, const CountingSet& set) {
    if (set.empty()) return {};
    layout.store().spend(layout.model().rules.size());
    return cover(layout.model(), layout.model().rule_ids(), layout.hull(set)).live_rules;
}

CountingSet cheap_invariant(const Layout& layout, const CountingSet& set) {
    if (set.empty()) return set;
    const Model& model = layout.model();
    Box hull = layout.hull(set);
    // Every value counts as readable here: the invariant does not say which values a variable can hold.
    hull.values = whole_box(model).values;
    const Cover reach = cover(model, model.rule_ids(), hull);
    const std::vector<StateId> group = groups(model, reach.live_rules);
    std::map<StateId, Sum> totals;
    Cube occupied;
    for (const StateId state : model.states.ids()) {
        if (!reach.occupied[state]) continue;
        occupied.bounds.push_back({state, any_count});
        Sum& total = totals[group[state]];
        total.terms.push_back({state, 1});
        total.range = total.range + (hull.agents[state].high <= tuning::few_agents ? hull.agents[state] : any_count);
    }
    std::vector<CountingSet> parts{layout.set_of(occupied)};
    for (const auto& [representative, total] : totals) {
        if (total.range.high <= tuning::few_agents) parts.push_back(layout.set_of(total));
    }
    std::vector<StateId> certain;
    for (const Bound& bound : occupied.bounds) {
        const bool in_crowd = totals[group[bound.state]].range.high > tuning::few_agents;
        if (in_crowd && hull.agents[bound.state].low > 0 && std::ssize(certain) < tuning::few_agents)
            certain.push_back(bound.state);
    }
    for (const Sum& trap : traps(model, reach.live_rules, certain)) {
        if (trap.terms.size() < totals[group[trap.terms.front().state]].terms.size())
            parts.push_back(layout.set_of(trap));
    }
    return combined(layout, std::move(parts), true);
}

}  // namespace recount::engine
