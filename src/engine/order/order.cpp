// The order follows the agents. States between which agents can pass stay together, since their counts add up to a
// constant that the diagram has to carry from the first to the last. A group is followed by the groups that listen to
// it, and within a group an agent only moves down, except round a cycle. A shared variable stands just above the first
// state whose rules use it.

#include "engine/order/order.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "engine/fixpoint/fixed_point.hpp"
#include "model/analysis/cover.hpp"
#include "model/analysis/groups.hpp"
#include "model/analysis/mentions.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// Marks the states that the first cube in `set` can occupy, which is nearly always the initial one.
bool mark_first_cube(const SetExpr& set, std::vector<bool>& initial, std::unordered_set<const SetExpr*>& seen) {
    if (!seen.insert(&set).second) return false;
    if (const auto* cube = set.as<Cube>()) {
        for (const Bound& bound : cube->bounds) initial[bound.state] = initial[bound.state] || bound.range.high > 0;
        return true;
    }
    return std::ranges::any_of(operands(set),
                               [&](const SetPtr& part) { return mark_first_cube(*part, initial, seen); });
}

Box initial_box(const Model& model, const std::vector<SetPtr>& sets) {
    std::vector<bool> initial(model.states.size());
    for (const SetPtr& set : sets) {
        std::unordered_set<const SetExpr*> seen;
        mark_first_cube(*set, initial, seen);
    }
    if (std::find(initial.begin(), initial.end(), true) == initial.end()) {
        initial.flip();
        for (const Rule& rule : model.rules) {
            if (rule.to && rule.from != rule.to) initial[*rule.to] = false;
        }
    }
    Box box = whole_box(model);
    for (const StateId state : model.states.ids()) box.agents[state].high = initial[state] ? unbounded : 0;
    for (const VariableId variable : model.variable_names.ids()) {
        box.values[variable].flip();
        box.values[variable][model.variables[variable].initial] = true;
    }
    return box;
}

constexpr std::size_t never = SIZE_MAX;

/// What a rule's guard tests, if that says which states and variables belong together.
std::vector<Coordinate> tested_nearby(const Rule& rule, const Budget& budget) {
    if (!rule.guard || rule.guard->length > tuning::ordering_guard) return {};
    budget.spend(rule.guard->length);
    return mentioned_in(rule.guard);
}

/// The position of each item in an order of 0 to n - 1.
std::vector<std::size_t> inverted(const auto& order) {
    std::vector<std::size_t> position(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) position[order[i]] = i;
    return position;
}

/// For each state, when it is first occupied: 0 at the start, `never` if it cannot be.
std::vector<std::size_t> discovery_times(const Cover& reach) {
    std::vector<std::size_t> times;
    for (const bool occupied : reach.occupied) times.push_back(occupied ? 0 : never);
    std::size_t now = 0;
    for (const Discovery& found : reach.discoveries) times[found.state] = ++now;
    return times;
}

/// For each state, the place of its strongly connected component in a depth-first topological order.
std::vector<std::size_t> flow_positions(const Model& model, const std::vector<std::size_t>& times) {
    std::vector<StateId> by_time = model.states.ids();
    std::ranges::stable_sort(by_time, {}, [&](StateId state) { return times[state]; });
    const std::vector<std::size_t> vertex = inverted(by_time);

    // A successor that the search enters last comes first in the order, so the edges to early states are listed last.
    Arrows edges;
    for (const Rule& rule : model.rules) {
        for (const Move& move : rule.movers()) {
            const std::optional<StateId> cause = move.from ? move.from : rule.from;
            if (cause && move.to) edges.emplace_back(vertex[*cause], vertex[*move.to]);
        }
    }
    std::ranges::sort(edges, std::greater{});
    const std::vector<std::size_t> component = strong_components(by_time.size(), edges);

    std::vector<std::size_t> positions;
    for (const std::size_t v : vertex) positions.push_back(vertex.size() - component[v]);
    return positions;
}

/// For each group, its place in a depth-first walk along "is heard or seen by", from the group that moves first.
std::vector<std::size_t> group_positions(const Model& model, const std::vector<StateId>& group,
                                         const std::vector<std::size_t>& times, const Budget& budget) {
    // Letters are vertices too, after the states, so that senders and receivers need not be paired.
    const std::size_t states = times.size();
    std::vector<std::size_t> first_move(states + model.letters.size(), never);
    std::vector<std::vector<std::size_t>> listeners(first_move.size());
    for (const StateId state : model.states.ids()) {
        if (times[state] > 0) first_move[group[state]] = std::min(first_move[group[state]], times[state]);
    }
    for (const Rule& rule : model.rules) {
        if (!rule.from) continue;
        const StateId own = group[*rule.from];
        for (const auto [shared, id] : tested_nearby(rule, budget)) {
            if (!shared && group[id] != own) listeners[group[id]].push_back(own);
        }
        for (const Move& partner : rule.partners) {
            partner.from ? listeners[group[*partner.from]].push_back(own)
                         : listeners[own].push_back(group[*partner.to]);
        }
        if (rule.is_broadcast()) listeners[own].push_back(states + rule.letter);
        if (rule.is_reception()) listeners[states + rule.letter].push_back(own);
    }
    const auto late_first = [&](std::size_t a, std::size_t b) {
        return std::pair(first_move[a], a) > std::pair(first_move[b], b);
    };
    std::vector<std::size_t> open(group.begin(), group.end());
    std::ranges::sort(open, late_first);
    std::vector<std::size_t> positions(first_move.size(), never);
    for (std::size_t next = 0; !open.empty();) {
        const std::size_t vertex = open.back();
        open.pop_back();
        if (positions[vertex] != never) continue;
        positions[vertex] = next++;
        std::ranges::sort(listeners[vertex], late_first);
        open.insert(open.end(), listeners[vertex].begin(), listeners[vertex].end());
    }
    return positions;
}

/// The states by their numbers, from the top down.
std::vector<std::size_t> flow_order(const Model& model, const Cover& reach, const Budget& budget) {
    const std::vector<std::size_t> times = discovery_times(reach);
    const std::vector<std::size_t> positions = flow_positions(model, times);
    const std::vector<StateId> group = Groups(model, model.rule_ids()).first;
    const std::vector<std::size_t> places = group_positions(model, group, times, budget);
    std::vector<std::size_t> order(model.states.size());
    std::iota(order.begin(), order.end(), 0);
    // States that stay empty go on top, where no event has to pass them.
    std::ranges::stable_sort(order, {}, [&](std::size_t state) {
        return std::tuple(times[state] != never, places[group[state]], positions[state], times[state]);
    });
    return order;
}

/// Pulls some items towards each other.
struct Spring {
    std::vector<std::size_t> items;
    double strength = 1;
};

/// The stretches of the order that the springs span, weighted by their strengths.
double total_span(const std::vector<std::size_t>& order, const std::vector<Spring>& springs) {
    const std::vector<std::size_t> position = inverted(order);
    double span = 0;
    for (const auto& [items, strength] : springs) {
        const auto [top, bottom] = std::ranges::minmax(items, {}, [&](std::size_t item) { return position[item]; });
        span += strength * static_cast<double>(position[bottom] - position[top]);
    }
    return span;
}

/// Improves an order by FORCE (Aloul, Markov and Sakallah, 2003): each item moves, again and again, to the mean of
/// the centres of its springs. The order with the least total span is returned.
std::vector<std::size_t> by_force(std::vector<std::size_t> order, const std::vector<Spring>& springs,
                                  const Budget& budget) {
    std::vector<std::size_t> best = order;
    double least_span = total_span(order, springs);
    for (int round = 1; round < tuning::force_rounds; ++round) {
        const std::vector<std::size_t> position = inverted(order);
        std::vector<double> pull(order.size());
        std::vector<double> weight(order.size());
        for (const auto& [items, strength] : springs) {
            budget.spend(items.size());
            double centre = 0;
            for (const std::size_t item : items)
                centre += static_cast<double>(position[item]) / static_cast<double>(items.size());
            for (const std::size_t item : items) {
                pull[item] += strength * centre;
                weight[item] += strength;
            }
        }
        std::ranges::stable_sort(order, {},
                                 [&](std::size_t item) { return weight[item] > 0 ? pull[item] / weight[item] : -1; });
        if (const double span = total_span(order, springs); span < least_span)
            std::tie(best, least_span) = std::tie(order, span);
    }
    return best;
}

void add_states(const Move& move, std::vector<std::size_t>& items) {
    std::ranges::copy(move.states(), std::back_inserter(items));
}

/// Where most broadcasts and meetings reach across the whole order, the flow has no structure to follow, and FORCE
/// takes over. A reception pulls its two states towards the sender's, but not towards the other receptions.
std::vector<std::size_t> untangled(const Model& model, const std::vector<RuleId>& rules, std::vector<std::size_t> order,
                                   const Budget& budget) {
    const std::vector<std::size_t> position = inverted(order);
    std::vector<std::vector<RuleId>> receptions = receptions_by_letter(model, rules);
    for (auto& ids : receptions)
        std::erase_if(ids, [&](RuleId id) { return model.rules[id].from == model.rules[id].to; });
    std::vector<Spring> springs;
    std::ptrdiff_t wide_minus_local = 0;
    for (const RuleId id : rules) {
        const Rule& rule = model.rules[id];
        if (rule.is_reception()) continue;
        std::vector<std::size_t> touched;
        for (const Move& move : rule.movers()) add_states(move, touched);
        for (const auto [shared, state] : tested_nearby(rule, budget)) {
            if (!shared) touched.push_back(state);
        }
        if (touched.size() > 2 || (touched.size() == 2 && rule.from != rule.to)) springs.push_back({touched, 2});
        const std::vector<RuleId> heard = rule.is_broadcast() ? receptions[rule.letter] : std::vector<RuleId>{};
        budget.spend(heard.size());
        for (const RuleId other : heard) {
            const Move reception{model.rules[other].from, model.rules[other].to};
            Spring& spring = springs.emplace_back(Spring{{}, rule.from == rule.to ? 2.0 : 1.0});
            for (const Move& move : {reception, Move{rule.from, rule.to}}) add_states(move, spring.items);
            add_states(reception, touched);
        }
        if (heard.empty() && rule.partners.empty()) continue;
        const auto [top, bottom] = std::ranges::minmax(touched, {}, [&](std::size_t state) { return position[state]; });
        const bool repeats = rule.partners.empty() && rule.from == rule.to;
        wide_minus_local += repeats                                                   ? -std::ssize(heard)
                            : is_wide(position[bottom] - position[top], order.size()) ? 1
                                                                                      : -1;
    }
    return wide_minus_local > 0 ? by_force(std::move(order), springs, budget) : order;
}

}  // namespace

std::vector<Coordinate> variable_order(const Model& model, const std::vector<SetPtr>& sets, const Budget& limits) {
    const Budget budget(&limits);
    budget.poll(2 * box_bytes(model));
    const Cover reach =
        cover(model, model.rule_ids(), initial_box(model, sets), [&](std::uint64_t work) { budget.spend(work); });
    std::vector<std::size_t> states = flow_order(model, reach, budget);
    if (reach.live_rules.size() <= tuning::force_rules)
        states = untangled(model, reach.live_rules, std::move(states), budget);

    const std::vector<std::size_t> position = inverted(states);
    std::vector<std::size_t> first_use(model.variables.size(), never);
    for (const RuleId id : model.variables.empty() ? std::vector<RuleId>{} : reach.live_rules) {
        const Rule& rule = model.rules[id];
        const auto note_use = [&](std::uint32_t variable) {
            for (const StateId state : Move{rule.from, rule.to}.states())
                first_use[variable] = std::min(first_use[variable], position[state]);
        };
        for (const auto [shared, tested] : tested_nearby(rule, budget)) {
            if (shared) note_use(tested);
        }
        for (const Write write : rule.writes) note_use(write.variable);
    }
    std::vector<Coordinate> order = plain_order(model);
    std::ranges::stable_sort(order, {}, [&](Coordinate each) {
        return !each.shared ? position[each.id] : first_use[each.id] == never ? 0 : first_use[each.id];
    });
    return order;
}

std::vector<Coordinate> plain_order(const Model& model) {
    std::vector<Coordinate> order;
    for (const VariableId variable : model.variable_names.ids()) order.push_back({true, variable});
    for (const StateId state : model.states.ids()) order.push_back({false, state});
    return order;
}

}  // namespace recount::engine
