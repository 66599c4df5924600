#include "model/model.hpp"

#include <algorithm>
#include <numeric>

namespace recount {

VariableId Model::add_variable(std::string_view name, SharedVariable variable) {
    variables.push_back(std::move(variable));
    return variable_names.intern(name);
}

void Model::add_register(NameTable<ValueId> values) {
    has_register = true;
    const auto size = static_cast<std::uint32_t>(values.size());
    add_variable("reg", {std::make_shared<const Domain>(Domain{size, 0, std::move(values)})});
}

std::optional<StateId> Model::find_state(std::string_view name) const {
    const std::optional<StateId> state = states.find(name);
    return state ? state : labels.find(name);
}

const std::string& Model::shown_name(StateId state) const {
    return state < labels.size() ? labels[state] : states[state];
}

std::vector<RuleId> Model::rule_ids() const {
    std::vector<RuleId> ids(rules.size());
    for (std::uint32_t i = 0; i < ids.size(); ++i) ids[i] = RuleId{i};
    return ids;
}

std::vector<StateId> Model::counter_ids() const {
    std::vector<StateId> ids;
    for (std::size_t id = agent_states(); id < states.size(); ++id) ids.push_back(static_cast<StateId>(id));
    return ids;
}

Weights Model::size_terms(bool with_counters) const {
    Weights terms(with_counters ? states.size() : agent_states());
    for (std::uint32_t id = 0; id < terms.size(); ++id) terms[id].state = StateId{id};
    return terms;
}

Count Model::size_of(const Configuration& configuration) const {
    const std::vector<Count>& counts = configuration.agents;
    return std::accumulate(counts.begin(), counts.end() - std::ssize(counters), Count{0}, checked_add);
}

Interval Model::sizes_of(const Cube& cube) const {
    Interval total;
    for (const auto& [state, range] : cube.bounds) total = is_counter(state) ? total : total + range;
    return total;
}

Configuration Model::empty_configuration() const {
    Configuration configuration{std::vector<Count>(states.size()), {}};
    for (const SharedVariable& variable : variables) configuration.shared.push_back(variable.initial);
    return configuration;
}

std::vector<RuleId> remove_repeated_rules(std::vector<Rule>& rules) {
    // Source and target nearly always decide the order, so they are copied into the keys to avoid cache misses.
    std::vector<std::tuple<std::optional<StateId>, std::optional<StateId>, std::uint32_t>> order;
    for (const Rule& rule : rules) order.emplace_back(rule.from, rule.to, order.size());
    const auto rule_of = [&](const auto& entry) -> const Rule& { return rules[std::get<2>(entry)]; };
    std::ranges::stable_sort(order, [&](const auto& a, const auto& b) {
        const bool same_ends = std::get<0>(a) == std::get<0>(b) && std::get<1>(a) == std::get<1>(b);
        return same_ends ? rule_of(a) < rule_of(b) : a < b;
    });
    std::vector<bool> repeated(rules.size());
    for (std::size_t i = 1; i < order.size(); ++i) {
        repeated[std::get<2>(order[i])] = rule_of(order[i]) == rule_of(order[i - 1]);
    }
    std::vector<RuleId> kept;
    for (std::uint32_t i = 0; i < rules.size(); ++i) {
        if (repeated[i]) continue;
        if (kept.size() < i) rules[kept.size()] = std::move(rules[i]);
        kept.push_back(RuleId{i});
    }
    rules.resize(kept.size());
    return kept;
}

std::vector<std::vector<RuleId>> receptions_by_letter(const Model& model, const std::vector<RuleId>& rules) {
    std::vector<std::vector<RuleId>> receptions(model.letters.size());
    for (const RuleId id : rules) {
        if (model.rules[id].is_reception()) receptions[model.rules[id].letter].push_back(id);
    }
    return receptions;
}

SetPtr size_in(const Model& model, Interval range) { return make_set(Sum{model.size_terms(), range}); }

}  // namespace recount
