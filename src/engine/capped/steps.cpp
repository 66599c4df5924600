#include "engine/capped/steps.hpp"

namespace recount::engine {

CappedSteps::CappedSteps(SetDiagrams& conditions, const CountingSet& set, Direction way, bool sure)
    : direction(way), scope(set) {
    if (set.empty()) return;
    const Layout& layout = conditions.layout();
    const Model& model = layout.model();
    const Box hull = layout.hull(set);
    Cube occupied;
    for (const StateId state : model.states.ids()) {
        if (hull.agents[state].high > 0) occupied.bounds.push_back({state, any_count});
    }
    scope = layout.set_of(occupied);
    std::vector<StepKind> kinds;
    for (const RuleId id : model.rule_ids()) {
        const auto is_there = [&](const Move& move) { return !move.from || hull.agents[*move.from].high > 0; };
        if (!std::ranges::all_of(model.rules[id].movers(), is_there)) continue;
        rules.push_back(id);
        if (!model.rules[id].is_reception()) kinds.push_back({StepKind::Form::whole, id});
    }
    layout.store().spend(model.rules.size());
    whole = single_steps(conditions, rules, direction, {.otherwise = !sure}, kinds);
}

CountingSet capped_closure(SetDiagrams& conditions, const sets::Caps& caps, Direction direction,
                           const CountingSet& start, const CountingSet& allowed) {
    const bool forward = direction == Direction::forward;
    CountingSet set = caps.widened(start) & allowed;
    CappedSteps steps(conditions, forward ? set : allowed, direction);
    for (CountingSet before = conditions.layout().constant(false); set != before;) {
        before = set;
        if (!is_subset(set, steps.scope)) steps = {conditions, set, direction};
        for (const Event& step : steps.whole) {
            const bool needs_scope = forward && conditions.layout().model().rules[step.kind.rule].is_broadcast();
            for (CountingSet last = conditions.layout().constant(false); set != last;) {
                last = set;
                set = set | (caps.widened(step(needs_scope ? set & steps.scope : set)) & allowed);
            }
        }
    }
    return set;
}

}  // namespace recount::engine
