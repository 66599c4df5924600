#include "lint/occupancy.hpp"

#include "model/analysis/groups.hpp"

namespace recount::lint {
namespace {

Count capped_sum(Count a, Count b) { return a > unbounded - b ? unbounded : a + b; }
Count capped_product(Count a, Count b) { return b != 0 && a > unbounded / b ? unbounded : a * b; }

}  // namespace

Occupancy::Occupancy(const Model& model, const SetPtr& start, const Budget& budget)
    : model_(model), budget_(budget), sent_(model.letters.size()), fires_(model.rules.size()) {
    budget_.spend(10 * model.rules.size());
    limits_ = limits_of(*start, true);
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

Occupancy::Limits Occupancy::limits_of(const SetExpr& set, bool inside) const {
    if (const auto* named = set.as<Named>()) return limits_of(*named->operand, inside);
    if (const auto* negated = set.as<Not>()) return limits_of(*negated->operand, !inside);
    const auto* junction = set.as<Junction>();
    const bool meet = junction == nullptr || junction->intersection == inside;
    Limits limits = uniform(meet);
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
    for (const SetPtr& operand : junction != nullptr ? junction->operands : std::vector<SetPtr>{}) {
        const Limits next = limits_of(*operand, inside);
        const auto joined = [&](auto a, auto b) { return meet ? std::min<Count>(a, b) : std::max<Count>(a, b); };
        std::ranges::transform(limits.agents, next.agents, limits.agents.begin(), joined);
        for (std::size_t i = 0; i < limits.values.size(); ++i) {
            std::vector<bool>& values = limits.values[i];
            std::transform(values.begin(), values.end(), next.values[i].begin(), values.begin(), joined);
        }
    }
    return limits;
}

void Occupancy::find_capacities() {
    const std::vector<StateId> group = groups(model_, model_.rule_ids());
    std::vector<Count> totals(model_.states.size());
    for (std::size_t state = 0; state < totals.size(); ++state) {
        Count& total = totals[group[state]];
        total = capped_sum(total, limits_.agents[state]);
    }
    for (std::size_t state = 0; state < totals.size(); ++state) capacity_.push_back(totals[group[state]]);
}

void Occupancy::assume(StateId state) { limits_.agents[state] = capacity_[state] > 0 ? capacity_[state] : unbounded; }

void Occupancy::assume(const Rule& rule) {
    assume(rule.to);
    for (const Move& move : rule.partners) assume(move.to);
    for (const auto [variable, value] : rule.writes) limits_.values[variable][value] = true;
    if (rule.signal != Signal::none) sent_[rule.letter] = true;
}

bool Occupancy::is_enabled(const Rule& rule) const {
    if (!may_occupy(rule.from)) return false;
    if (rule.is_reception()) return sent_[rule.letter];
    if (!rule.guard && rule.partners.empty()) return true;
    if (rule.guard && !may_be(*rule.guard, true)) return false;
    // The movers may use up the agents that the rule needs.
    const bool crowded =
        std::ranges::all_of(rule.movers(), [&](Move move) { return limits_.agents[move.from] == unbounded; });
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
    Known known;
    return may_be(set, inside, known);
}

bool Occupancy::may_be(const SetExpr& set, bool inside, Known& known) const {
    budget_.spend(2);
    const auto may_pass = [&](const ValueIn& test) {
        const std::vector<bool>& held = limits_.values[test.variable];
        budget_.spend(inside ? test.values.size() : held.size());
        const auto passing = std::ranges::count_if(test.values, [&](ValueId value) { return held[value]; });
        return inside ? passing > 0 : passing < std::count(held.begin(), held.end(), true);
    };
    return std::visit(Overloaded{[&](const Sum& sum) {
                                     budget_.spend(sum.terms.size());
                                     Count most = 0;
                                     for (const auto [state, coefficient] : sum.terms) {
                                         most = capped_sum(most, capped_product(limits_.agents[state], coefficient));
                                     }
                                     return inside ? sum.range.low <= most : sum.range.low > 0 || sum.range.high < most;
                                 },
                                 [&](const Cube& cube) {
                                     budget_.spend(cube.bounds.size());
                                     const auto fits = [&](const Bound& bound) {
                                         return bound.range.low <= limits_.agents[bound.state];
                                     };
                                     return !inside || (std::ranges::all_of(cube.bounds, fits) &&
                                                        std::ranges::all_of(cube.shared, may_pass));
                                 },
                                 [&](const ValueIn& test) { return may_pass(test); },
                                 [&](const Not& form) { return may_be(*form.operand, !inside, known); },
                                 [&](const Junction& form) {
                                     const auto may = [&](const SetPtr& part) { return may_be(*part, inside, known); };
                                     return form.intersection == inside ? std::ranges::all_of(form.operands, may)
                                                                        : std::ranges::any_of(form.operands, may);
                                 },
                                 [&](const Named& form) {
                                     const std::pair key{&set, inside};
                                     if (!known.contains(key)) known.emplace(key, may_be(*form.operand, inside, known));
                                     return known.at(key);
                                 },
                                 [](const auto& /*linear, or a closure*/) { return true; }},
                      set.form);
}

}  // namespace recount::lint
