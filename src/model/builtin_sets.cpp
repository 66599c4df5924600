#include "model/builtin_sets.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace recount {

SetPtr deadlock_set(const Model& model) {
    // Rules are grouped by the state they leave: that state is empty, or none of its rules has its condition met.
    struct Conditions {
        bool none = false;
        std::set<StateId> observed;
        std::set<SymbolId> read;
    };
    std::map<StateId, Conditions> leaving;
    for (const Rule& rule : model.rules) {
        if (rule.action == Action::receive) continue;
        Conditions& conditions = leaving[rule.from];
        if (rule.action == Action::observe) {
            conditions.observed.insert(rule.observed);
        } else if (rule.action == Action::read) {
            conditions.read.insert(rule.symbol);
        } else {
            conditions.none = true;
        }
    }
    std::vector<SetPtr> stuck;
    for (const auto& [state, conditions] : leaving) {
        const SetPtr vacant = count_in(state, {0, 0});
        std::vector<SetPtr> unmet;
        for (const StateId other : conditions.observed) unmet.push_back(count_in(other, {0, other == state ? 1 : 0}));
        for (const SymbolId value : conditions.read) unmet.push_back(negation(make_set(RegisterIs{value})));
        stuck.push_back(conditions.none ? vacant : any_of({vacant, all_of(std::move(unmet))}));
    }
    return make_set(Named{"deadlock", all_of(std::move(stuck)), true});
}

SetPtr input_cube(const Model& model) {
    const std::vector<StateId>& inputs = model.protocol.value().inputs;
    Cube cube;
    for (const StateId state : std::set(inputs.begin(), inputs.end())) cube.bounds.push_back({state, any_count});
    if (model.has_register()) cube.values = {SymbolId{0}};
    return make_set(std::move(cube));
}

ProtocolSets protocol_sets(const Model& model) {
    const Protocol& protocol = model.protocol.value();
    const SetPtr cube = input_cube(model);
    Sum size{{}, {protocol.min_size, unbounded}};
    for (const Bound& bound : cube->as<Cube>()->bounds) size.terms.push_back({bound.state, 1});

    ProtocolSets sets;
    sets.inputs = make_set(Named{"Inputs", all_of({cube, make_set(size)}), true});
    std::vector<bool> accepts(model.states.size());
    for (const StateId state : protocol.accepting) accepts[state] = true;
    for (const bool output : {false, true}) {
        Sum dissent{{}, {1, unbounded}};
        for (const StateId state : model.states.ids()) {
            if (accepts[state] != output) dissent.terms.push_back({state, 1});
        }
        const SetPtr stable = negation(pre_star(make_set(std::move(dissent))));
        const std::size_t index = output ? 1 : 0;
        sets.open[index] = pre_star(stable);
        sets.lost[index] = negation(sets.open[index]);
        sets.settling[index] = make_set(
            Named{output ? "Accepted" : "Rejected", all_of({sets.inputs, negation(pre_star(sets.lost[index]))}), true});
    }
    return sets;
}

}  // namespace recount
