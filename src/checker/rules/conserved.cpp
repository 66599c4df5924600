#include "checker/rules/conserved.hpp"

#include <boost/pending/disjoint_sets.hpp>

namespace recount::checker {
namespace {

/// The part of each state: no rule moves an agent from one part to another.
std::vector<Id> closed_parts(const System& system) {
    require(system.keeps_size, "a sum is not conserved");
    boost::disjoint_sets_with_storage<> joined(system.model.states.size());
    for (const Rule& rule : system.model.rules) {
        for (const Move& move : rule.movers)
            if (move.from) joined.union_set(Id{*move.from}, Id{*move.to});
    }
    std::vector<Id> part;
    for (Id state = 0; state < system.model.states.size(); ++state) part.push_back(joined.find_set(state));
    return part;
}

/// The number of agents that a cube has in one part, but for the state `left_out`; nothing if it allows several.
std::optional<Wide> exact_total(const Set& cube, const std::vector<Id>& part, Id wanted,
                                std::optional<StateId> left_out) {
    Wide total = 0;
    for (const auto& [state, range] : cube.bounds) {
        if (part[state] != wanted || state == left_out) continue;
        if (range.low != range.high) return std::nullopt;
        total += range.low;
    }
    return total;
}

/// Whether `wider` is the cube `goal` with some counts freed, which the totals of `start` force back into their ranges.
bool is_same_goal(const Set& start, const Set& goal, const Set& wider, const std::vector<Id>& part) {
    if (wider.operands != goal.operands || wider.bounds.size() != goal.bounds.size()) return false;
    for (std::size_t i = 0; i < goal.bounds.size(); ++i) {
        const auto& [state, range] = goal.bounds[i];
        if (wider.bounds[i] == goal.bounds[i]) continue;
        if (wider.bounds[i] != Bound{state, {0, unbounded}}) return false;
        // The freed count is the total of its part at the start, less the other counts of that part.
        const std::optional<Wide> total = exact_total(start, part, part[state], std::nullopt);
        const std::optional<Wide> others = exact_total(wider, part, part[state], state);
        if (!total || !others) return false;
        const Wide count = *total - *others;
        if (!lies_in(count, range)) return false;
    }
    return true;
}

}  // namespace

Id listed_goal(const System& system, Id start, Id goal) {
    if (system[start].form != Form::cube || system[goal].form != Form::cube || !system.keeps_size) return goal;
    std::vector<Id> part;
    for (const Id listed : system.all_listed()) {
        const Id wider = system[listed].form == Form::pre ? system[listed].operands[0] : goal;
        if (wider == goal || system[wider].form != Form::cube) continue;
        if (part.empty()) part = closed_parts(system);
        if (is_same_goal(system[start], system[goal], system[wider], part)) return wider;
    }
    return goal;
}

std::vector<Term> conserved_above(const System& system, const std::vector<Term>& terms) {
    const std::vector<Id> part = closed_parts(system);
    std::map<Id, Count> largest;
    for (const auto [state, coefficient] : terms) largest[part[state]] = std::max(largest[part[state]], coefficient);
    std::vector<Term> sum;
    for (Id state = 0; state < part.size(); ++state)
        if (largest[part[state]] > 0) sum.push_back({StateId{state}, largest[part[state]]});
    return sum;
}

}  // namespace recount::checker
