// The order follows the agents. States between which agents can pass stay together, since their counts add up to a
// constant that the diagram has to carry from the first to the last. Such groups come in the order in which they
// start to move, and within a group an agent only ever goes down, except round a cycle.

#include "engine/order.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>
#include <numeric>
#include <unordered_set>

#include "engine/cover.hpp"
#include "engine/groups.hpp"

namespace recount::engine {
namespace {

/// The states in which the first cube of each set has agents. That cube is as good as always the initial one.
bool mark_first_cube(const SetExpr& set, std::vector<bool>& initial, std::unordered_set<const SetExpr*>& seen) {
    if (!seen.insert(&set).second) return false;
    if (const auto* cube = set.as<Cube>()) {
        for (const Bound& bound : cube->bounds) initial[bound.state] = initial[bound.state] || bound.range.high > 0;
        return true;
    }
    return std::ranges::any_of(operands(set),
                               [&](const SetPtr& part) { return mark_first_cube(*part, initial, seen); });
}

std::vector<bool> initial_states(const Model& model, const std::vector<SetPtr>& sets) {
    std::vector<bool> initial(model.states.size());
    for (const SetPtr& set : sets) {
        std::unordered_set<const SetExpr*> seen;
        mark_first_cube(*set, initial, seen);
    }
    if (std::find(initial.begin(), initial.end(), true) == initial.end()) {
        initial.flip();
        for (const Rule& rule : model.rules) initial[rule.to] = initial[rule.to] && rule.from == rule.to;
    }
    return initial;
}

/// For each state, when it is first occupied: 0 at the start, `never` if it cannot be.
constexpr std::size_t never = SIZE_MAX;
std::vector<std::size_t> discovery_times(const Model& model, const std::vector<bool>& initial) {
    std::vector<std::size_t> times;
    for (const bool occupied : initial) times.push_back(occupied ? 0 : never);
    std::size_t now = 0;
    for (const Discovery& found : cover(model, model.rules, initial, {true}).discoveries) times[found.state] = ++now;
    return times;
}

/// For each state, the place of its strongly connected component in a depth-first topological order.
std::vector<std::size_t> flow_positions(const Model& model, const std::vector<std::size_t>& times) {
    std::vector<StateId> by_time = model.states.ids();
    std::ranges::stable_sort(by_time, {}, [&](StateId state) { return times[state]; });
    std::vector<std::size_t> vertex(by_time.size());
    for (std::size_t i = 0; i < by_time.size(); ++i) vertex[by_time[i]] = i;

    // The search finishes last, and so puts first, what it enters last: early successors are entered late.
    std::vector<std::pair<std::size_t, std::size_t>> edges;
    for (const Rule& rule : model.rules) edges.emplace_back(vertex[rule.from], vertex[rule.to]);
    std::ranges::sort(edges, std::greater{});
    const boost::adjacency_list<> graph(edges.begin(), edges.end(), by_time.size());
    std::vector<std::size_t> component(by_time.size());
    const std::size_t components = boost::strong_components(graph, component.data());

    std::vector<std::size_t> positions;
    for (const std::size_t v : vertex) positions.push_back(components - component[v]);
    return positions;
}

}  // namespace

std::vector<StateId> variable_order(const Model& model, const std::vector<SetPtr>& sets) {
    const std::vector<std::size_t> times = discovery_times(model, initial_states(model, sets));
    const std::vector<std::size_t> positions = flow_positions(model, times);
    const std::vector<StateId> group = groups(model, model.rules);
    std::vector<std::size_t> first_move(times.size(), never);
    for (const StateId state : model.states.ids()) {
        if (times[state] > 0) first_move[group[state]] = std::min(first_move[group[state]], times[state]);
    }
    std::vector<StateId> order = model.states.ids();
    // States that stay empty go on top, where no event has to pass them.
    std::ranges::stable_sort(order, {}, [&](StateId state) {
        return std::tuple(times[state] != never, first_move[group[state]], group[state], positions[state],
                          times[state]);
    });
    return order;
}

}  // namespace recount::engine
