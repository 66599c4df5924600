#include "engine/conserved.hpp"

#include <map>

#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/groups.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// The least and the most agents that a cube has in each group.
std::map<StateId, Interval> group_totals(const Cube& cube, const std::vector<StateId>& group) {
    std::map<StateId, Interval> totals;
    for (const auto& [state, range] : cube.bounds) totals[group[state]] = totals[group[state]] + range;
    return totals;
}

std::optional<ChangedGoal> simpler_goal(const Model& model, const SetPtr& start, const SetPtr& goal) try {
    const auto* first = unnamed(*start).as<Cube>();
    const auto* last = unnamed(*goal).as<Cube>();
    const auto is_large = [](const Bound& bound) { return bound.range.low > tuning::large_goal_count; };
    if (first == nullptr || last == nullptr || std::ranges::none_of(last->bounds, is_large) || !is_conservative(model))
        return std::nullopt;

    const std::vector<StateId> group = Groups(model, model.rule_ids()).first;
    std::map<StateId, Interval> given = group_totals(*first, group);
    const std::map<StateId, Interval> wanted = group_totals(*last, group);
    Cube simpler = *last;
    std::map<StateId, Sum> used;
    for (Bound& bound : simpler.bounds) {
        const Interval total = wanted.at(group[bound.state]);
        if (!is_large(bound) || total.low != total.high || total != given[group[bound.state]]) continue;
        if (used.emplace(group[bound.state], Sum{{}, total}).second) bound.range = any_count;
    }
    if (used.empty()) return std::nullopt;
    for (const StateId state : model.states.ids()) {
        if (used.contains(group[state])) used[group[state]].terms.push_back({state, 1});
    }
    ChangedGoal change{start, goal, make_set(std::move(simpler))};
    for (auto& [representative, sum] : used) change.conserved.push_back(std::move(sum));
    return change;
} catch (const LimitReached&) {
    return std::nullopt;  // A total is too large for a count.
}

}  // namespace

Question simplified_question(const Model& model, const Query& query) {
    if (query.kind != QueryKind::ensures && query.kind != QueryKind::cutoff) return question_of(model, query);
    Query changed{.kind = query.kind, .left = query.left, .property = asked_property(query)};
    std::optional<ChangedGoal> change;
    if (changed.property->kind == Property::Kind::always_eventually) {
        change = simpler_goal(model, query.left, changed.property->set);
    }
    if (change) changed.property->set = change->simpler;
    Question question = question_of(model, changed);
    question.changed_goal = std::move(change);
    return question;
}

std::optional<Sum> conserved_bound(const Model& model, const SetExpr& start, const Weights& objective) try {
    const Count agents = most_agents(model, start);
    const auto* cube = unnamed(start).as<Cube>();
    if ((cube == nullptr && agents == unbounded) || !is_conservative(model)) return std::nullopt;

    const std::vector<StateId> group = Groups(model, model.rule_ids()).first;
    std::vector<Count> weights(group.size());
    for (const auto [state, factor] : objective) weights[group[state]] = std::max(weights[group[state]], factor);
    Sum sum;
    for (const StateId state : model.states.ids()) {
        if (weights[group[state]] > 0) sum.terms.push_back({state, weights[group[state]]});
    }
    if (cube == nullptr) return Sum{sum.terms, {0, checked_multiply(agents, std::ranges::max(weights))}};
    for (const auto& [state, range] : cube->bounds) {
        if (weights[group[state]] == 0) continue;
        sum.range.high = checked_add(sum.range.high, checked_multiply(weights[group[state]], range.high));
    }
    return sum;
} catch (const LimitReached&) {
    return std::nullopt;  // The start is unbounded, or the bound too large for a count.
}

}  // namespace recount::engine
