#include "model/analysis/groups.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace recount {

std::vector<StateId> groups(const Model& model, const std::vector<RuleId>& rules) {
    std::vector<StateId> group = model.states.ids();
    const auto root = [&](StateId state) {
        while (group[state] != state) state = group[state] = group[group[state]];
        return state;
    };
    for (const RuleId id : rules) {
        for (const Move& move : model.rules[id].movers()) {
            const auto [first, second] = std::minmax({root(move.from), root(move.to)});
            group[second] = first;
        }
    }
    for (StateId& parent : group) parent = group[parent];
    return group;
}

std::vector<std::size_t> strong_components(std::size_t vertices, const Arrows& arrows) {
    const boost::adjacency_list<> graph(arrows.begin(), arrows.end(), vertices);
    std::vector<std::size_t> component(vertices);
    boost::strong_components(graph, component.data());
    return component;
}

}  // namespace recount
