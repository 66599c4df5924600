#include "lint/occupancy.hpp"

#include "model/analysis/groups.hpp"

namespace recount::lint {

Occupancy::Occupancy(const Model& model, const SetPtr& start, const Budget& budget)
    : model_(model), budget_(budget), sent_(model.letters.size()), fires_(model.rules.size()) {
    budget_.spend(10 * model.rules.size());
    limits_ = limits_of(*start);
    find_capacities();
}

Occupancy::Limits Occupancy::uniform(bool everything) const {
    Limits limits{std::vector<Count>(model_.states.size(), everything ? unbounded : 0)};
    budget_.spend(40 + model_.states.size() / 4);
    for (const SharedVariable& variable : model_.variables) {
        budget_.spend(4 + variable.domain->size);
        limits.values.emplace_back(variable.domain->size, everything);
    }
    return limits;
}

Occupancy::Limits Occupancy::limits_of(const SetExpr& start) const {
    const auto join = [&](bool meet, const std::vector<SetPtr>& operands, const auto& limits_of_part) {
        const auto joined = [&](auto a, auto b) { return meet ? std::min<Count>(a, b) : std::max<Count>(a, b); };
        Limits limits = uniform(meet);
        for (const SetPtr& operand : operands) {
            const Limits next = limits_of_part(operand);
            std::ranges::transform(limits.agents, next.agents, limits.agents.begin(), joined);
            for (std::size_t i = 0; i < limits.values.size(); ++i) {
                std::vector<bool>& values = limits.values[i];
                std::transform(values.begin(), values.end(), next.values[i].begin(), values.begin(), joined);
            }
        }
        return limits;
    };
    return fold_literals<Limits>({&start}, std::bind_front(&Occupancy::limits_of_atom, this), join);
}

Occupancy::Limits Occupancy::limits_of_atom(const SetExpr& set, bool inside) const {
    Limits limits = uniform(true);
    const auto allow_only = [&](const ValueIn& test) {
        limits.values[test.variable].assign(limits.values[test.variable].size(), !inside);
        for (const ValueId value : test.values) limits.values[test.variable][value] = inside;
    };
    if (const auto* test = set.as<ValueIn>()) allow_only(*test);
    if (const auto* cube = set.as<Cube>(); cube != nullptr && inside) {
        limits.agents.assign(limits.agents.size(), 0);
        for (const Bound& bound : cube->bounds) limits.agents[bound.state] = bound.range.high;
        std::ranges::for_each(cube->shared, allow_only);
    }
    if (const auto* sum = set.as<Sum>(); sum != nullptr && inside == sum->range.bounded()) {
        const Count most = inside ? sum->range.high : std::max<Count>(sum->range.low - 1, 0);
        for (const auto [state, coefficient] : sum->terms) limits.agents[state] = most / coefficient;
    }
    return limits;
}

void Occupancy::find_capacities() {
    const Groups groups(model_, model_.rule_ids());
    std::vector<Count> totals(model_.states.size());
    for (std::size_t state = 0; state < totals.size(); ++state) {
        Count& total = totals[groups.first[state]];
        total = capped_sum(total, limits_.agents[state]);
    }
    for (std::size_t state = 0; state < totals.size(); ++state)
        capacity_.push_back(groups.is_closed[state] ? totals[groups.first[state]] : unbounded);
}

void Occupancy::assume(StateId state) { limits_.agents[state] = capacity_[state] > 0 ? capacity_[state] : unbounded; }

void Occupancy::assume(const Rule& rule) {
    for (const Move& move : rule.movers()) {
        if (move.to) assume(*move.to);
    }
    for (const auto [variable, value] : rule.writes) limits_.values[variable][value] = true;
    if (rule.signal != Signal::none) sent_[rule.letter] = true;
}

bool Occupancy::is_enabled(const Rule& rule) const {
    if (rule.from && !may_occupy(*rule.from)) return false;
    if (rule.is_reception()) return sent_[rule.letter];
    if (!rule.guard && rule.partners.empty()) return true;
    if (rule.guard && !may_be(*rule.guard, true)) return false;
    // The movers may use up the agents that the rule needs.
    const bool crowded = std::ranges::all_of(
        rule.movers(), [&](Move move) { return !move.from || limits_.agents[*move.from] == unbounded; });
    if (crowded) return true;
    budget_.spend(50);
    return may_be(*enabled_set(rule), true);
}

void Occupancy::close() {
    for (bool grown = true; grown;) {
        grown = false;
        budget_.spend(model_.rules.size());
        for (std::size_t id = 0; id < model_.rules.size(); ++id) {
            if (fires_[id] || !is_enabled(model_.rules[id])) continue;
            fires_[id] = grown = true;
            assume(model_.rules[id]);
        }
    }
}

bool Occupancy::may_be(const SetExpr& set, bool inside) const {
    return holds_of_atoms({&set, inside}, std::bind_front(&Occupancy::atom_may_be, this), true);
}

bool Occupancy::atom_may_be(const SetExpr& set, bool inside) const {
    budget_.spend(2);
    const auto may_pass = [&](const ValueIn& test) {
        const std::vector<bool>& held = limits_.values[test.variable];
        budget_.spend(inside ? test.values.size() : held.size());
        const auto passing = std::ranges::count_if(test.values, [&](ValueId value) { return held[value]; });
        return inside ? passing > 0 : passing < std::count(held.begin(), held.end(), true);
    };
    if (const auto* sum = set.as<Sum>()) {
        budget_.spend(sum->terms.size());
        Count most = 0;
        for (const auto [state, factor] : sum->terms)
            most = capped_sum(most, capped_product(limits_.agents[state], factor));
        return inside ? sum->range.low <= most : sum->range.low > 0 || sum->range.high < most;
    }
    if (const auto* cube = set.as<Cube>(); cube != nullptr && inside) {
        budget_.spend(cube->bounds.size());
        const auto fits = [&](const Bound& bound) { return bound.range.low <= limits_.agents[bound.state]; };
        return std::ranges::all_of(cube->bounds, fits) && std::ranges::all_of(cube->shared, may_pass);
    }
    return set.as<ValueIn>() == nullptr || may_pass(*set.as<ValueIn>());
}

}  // namespace recount::lint
