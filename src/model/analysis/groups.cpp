#include "model/analysis/groups.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace recount {

Groups::Groups(const Model& model, const std::vector<RuleId>& rules)
    : first(model.states.ids()), is_closed(first.size(), true) {
    const auto root = [&](StateId state) {
        while (first[state] != state) state = first[state] = first[first[state]];
        return state;
    };
    std::vector<StateId> open;
    for (const RuleId id : rules) {
        for (const auto& [from, to, count] : model.rules[id].movers()) {
            if (!from || !to) {
                open.push_back(from ? *from : *to);
                continue;
            }
            const auto [low, high] = std::minmax({root(*from), root(*to)});
            first[high] = low;
        }
    }
    for (StateId& parent : first) parent = first[parent];
    for (const StateId state : open) is_closed[first[state]] = false;
    for (std::size_t state = 0; state < first.size(); ++state) is_closed[state] = is_closed[first[state]];
}

std::vector<std::size_t> strong_components(std::size_t vertices, const Arrows& arrows) {
    const boost::adjacency_list<> graph(arrows.begin(), arrows.end(), vertices);
    std::vector<std::size_t> component(vertices);
    boost::strong_components(graph, component.data());
    return component;
}

}  // namespace recount
