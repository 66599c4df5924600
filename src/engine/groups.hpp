#pragma once

#include <vector>

#include "model/model.hpp"

namespace recount::engine {

/// For each state, the first of the states that `rules` connect it to. A group keeps its number of agents.
inline std::vector<StateId> groups(const Model& model, const std::vector<Rule>& rules) {
    std::vector<StateId> group = model.states.ids();
    const auto root = [&](StateId state) {
        while (group[state] != state) state = group[state] = group[group[state]];
        return state;
    };
    for (const Rule& rule : rules) {
        const auto [first, second] = std::minmax({root(rule.from), root(rule.to)});
        group[second] = first;
    }
    for (StateId& parent : group) parent = group[parent];
    return group;
}

}  // namespace recount::engine
