#include "model/builtin_sets.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace recount {
namespace {

SetPtr opposite_of(const SetPtr& set) {
    const auto* sum = set->as<Sum>();
    if (sum == nullptr || sum->range.bounded() || sum->range.low == 0) return negation(set);
    return make_set(Sum{sum->terms, {0, sum->range.low - 1}});
}

}  // namespace

SetPtr deadlock_set(const Model& model) {
    // Rules are grouped by the state they leave: that state is empty, or none of its rules can fire.
    std::map<std::optional<StateId>, std::vector<const Rule*>> leaving;
    for (const Rule& rule : model.rules) {
        if (!rule.is_reception()) leaving[rule.from].push_back(&rule);
    }
    std::vector<SetPtr> stuck;
    for (const auto& [state, rules] : leaving) {
        stuck.push_back(state ? count_in(*state, {0, 0}) : constant_set(false));
        if (std::ranges::any_of(rules, [](const Rule* rule) { return !rule->guard && rule->partners.empty(); }))
            continue;
        std::vector<SetPtr> blocked;
        for (const Rule* rule : rules) {
            std::vector<SetPtr> needs = conjuncts(enabled_set(*rule));
            std::erase_if(needs, [&, state = state](const SetPtr& need) {
                return state && std::is_eq(compare(need, count_in(*state, {1, unbounded})));
            });
            blocked.push_back(opposite_of(all_of(std::move(needs))));
        }
        stuck.back() = any_of({stuck.back(), all_of(std::move(blocked))});
    }
    return make_set(Named{"deadlock", all_of(std::move(stuck)), true});
}

SetPtr input_cube(const Model& model) {
    const std::vector<StateId>& inputs = model.protocol.value().inputs;
    Cube cube = cube_of(model.empty_configuration());
    for (const StateId state : std::set(inputs.begin(), inputs.end())) cube.bounds.push_back({state, any_count});
    for (const StateId id : model.counter_ids()) cube.bounds.push_back({id, model.counter(id).usual()});
    return make_set(std::move(cube));
}

ProtocolSets protocol_sets(const Model& model) {
    const Protocol& protocol = model.protocol.value();
    const SetPtr cube = input_cube(model);
    Sum size{{}, {protocol.min_size, unbounded}};
    for (const Bound& bound : cube->as<Cube>()->bounds) {
        if (!model.is_counter(bound.state)) size.terms.push_back({bound.state, 1});
    }

    ProtocolSets sets;
    sets.inputs = make_set(Named{"Inputs", all_of({cube, make_set(size)}), true});
    std::vector<bool> accepts(model.states.size());
    for (const StateId state : protocol.accepting) accepts[state] = true;
    for (const bool output : {false, true}) {
        Sum dissent{{}, {1, unbounded}};
        for (const StateId state : model.states.ids()) {
            if (accepts[state] != output && !model.is_counter(state)) dissent.terms.push_back({state, 1});
        }
        // Agents that have all left agree on nothing.
        SetPtr unsettled = make_set(std::move(dissent));
        if (!is_conservative(model)) unsettled = any_of({unsettled, size_in(model, {0, 0})});
        const SetPtr stable = negation(pre_star(unsettled));
        const std::size_t index = output ? 1 : 0;
        sets.open[index] = pre_star(stable);
        sets.lost[index] = negation(sets.open[index]);
        sets.settling[index] = make_set(
            Named{output ? "Accepted" : "Rejected", all_of({sets.inputs, negation(pre_star(sets.lost[index]))}), true});
    }
    return sets;
}

}  // namespace recount
