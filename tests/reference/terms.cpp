// Numbers, values, ranges and patterns, and what a name means where it stands.

#include <numeric>

#include "reference/reading.hpp"

namespace recount::reference {
namespace {

Number calculated(const std::string& op, Number a, Number b) {
    if (op == "+") return a + b;
    if (op == "-") return a - b;
    if (op == "*") return a * b;
    if (op == "min") return std::min(a, b);
    if (op == "max") return std::max(a, b);
    if (op == "^") {
        require(b >= 0, "a negative power");
        return b == 0 ? 1 : a * calculated(op, a, b - 1);
    }
    require(b != 0, "a division by zero");
    if (op == "%") return (a % std::abs(b) + std::abs(b)) % std::abs(b);
    return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
}

}  // namespace

Range Reading::range(const Node& node, const Scope& scope) {
    if (node.is_alone() && types_.contains(node.text)) return range(types_.at(node.text), {});
    Range values;
    if (node.is("..")) {
        for (Number n = number(node[0], scope); n <= number(node[1], scope); ++n) values.push_back({n});
        return values;
    }
    require(node.is("list") || node.is("names"), "no range");
    for (const Node& item : node.parts) {
        const bool known = node.is("list") && (constants_.contains(item.text) || scope.contains(item.text));
        const bool is_name = item.is_alone() && !item.is_digits() && !known;
        const Value value = is_name ? Value{0, item.text} : term(item, scope, {}, false).value.value();
        require(!scope.empty() || std::ranges::count(values, value) == 0, "a value twice");
        values.push_back(value);
    }
    return values;
}

std::vector<Scope> Reading::scopes(const Node& bindings, const Scope& outer) {
    std::vector<Scope> found{outer};
    for (const Node& binding : bindings.parts) {
        std::vector<Scope> longer;
        for (Scope scope : found) {
            const Range values = range(binding[1], scope);
            for (const Value& value : values) {
                scope[binding[0].text] = {value, values};
                longer.push_back(scope);
            }
        }
        found = longer;
    }
    return found;
}

Number Reading::number(const Node& node, const Scope& scope) {
    const Amount amount = term(node, scope, {}, false);
    require(amount.value && !amount.may_be_name, "no number");
    return amount.value->number;
}

bool Reading::is_value_name(const std::string& name, const Scope& scope) const {
    const auto lists_it = [&](const auto& bound) { return std::ranges::count(bound.second.range, Value{0, name}) > 0; };
    return !name.empty() && (value_names_.contains(name) || std::ranges::any_of(scope, lists_it));
}

Reading::Amount Reading::expected(const Node& node, const Range& among, const Scope& scope, const Point& at,
                                  bool left) {
    const Value value{0, node.text};
    if (!node.is_alone() || scope.contains(node.text) || std::ranges::count(among, value) == 0) {
        return term(node, scope, at, left);
    }
    if (constants_.contains(node.text)) notes_.insert("a value hides a constant");
    if (groups_.contains(node.text)) notes_.insert("a value hides a state");
    return {value, {}, true};
}

std::vector<std::size_t> Reading::members(const Node& pattern, const Scope& scope, bool shared) {
    const auto group = groups_.find(pattern.text);
    require(pattern.is_name() && group != groups_.end() && group->second.shared == shared, "an unknown name");
    const std::vector<Range>& indices = group->second.indices;
    require(pattern.parts.empty() || pattern.parts.size() == indices.size(), "the wrong number of indices");
    std::vector<std::size_t> found{0};
    for (std::size_t i = 0; i < indices.size(); ++i) {
        Range chosen = indices[i];
        if (!pattern.parts.empty() && pattern[i].is("..")) {
            chosen = range(pattern[i], scope);
        } else if (!pattern.parts.empty() && !pattern[i].spells("_")) {
            const Amount index = expected(pattern[i], indices[i], scope, {});
            require(index.value.has_value(), "an index is not constant");
            chosen = {*index.value};
        }
        std::vector<std::size_t> longer;
        for (const Value& value : chosen) {
            const std::size_t position = std::ranges::find(indices[i], value) - indices[i].begin();
            if (position == indices[i].size()) throw OutOfRange("an index is out of range");
            for (const std::size_t start : found) longer.push_back(start * indices[i].size() + position);
        }
        found = longer;
    }
    for (std::size_t& member : found) member += group->second.first;
    return found;
}

/// Where only a state can stand.
std::vector<std::size_t> Reading::states_of(const Node& pattern, const Scope& scope) {
    std::vector<std::size_t> found = members(pattern, scope, false);
    require(groups_.at(pattern.text).first < agent_states, "a counter is no state");
    return found;
}

Reading::Amount Reading::named_term(const Node& node, const Scope& scope, const Point& at, bool left) {
    const auto count = [&](const std::vector<std::size_t>& listed) {
        Amount sum;
        if (!at.agents.empty() || listed.empty()) sum.value = Value{};
        for (const std::size_t state : listed)
            (sum.value ? sum.value->number += at.agents[state] : ++sum.weights[state]);
        return sum;
    };
    if (node.is("state")) return count(states_of(node[0], scope));
    const auto group = groups_.find(node.text);
    if (node.is_digits() && group != groups_.end()) notes_.insert(left ? "digits are a state" : "digits are a number");
    if (node.is_digits() && (!left || group == groups_.end())) return {Value{std::stoll(node.text)}};
    if (const auto bound = scope.find(node.text); bound != scope.end() && node.is_alone()) {
        if (group != groups_.end() || constants_.contains(node.text)) notes_.insert("a variable hides a name");
        return {bound->second.value, {}, !bound->second.value.name.empty()};
    }
    if (node.is_alone() && constants_.contains(node.text)) return {Value{constants_.at(node.text)}};
    if (group != groups_.end() && !group->second.shared) return count(members(node, scope, false));
    if (group != groups_.end()) {
        const std::vector<std::size_t> listed = members(node, scope, true);
        require(listed.size() == 1, "several shared variables");
        const auto is_name = [](const Value& value) { return !value.name.empty(); };
        Amount held{{}, {}, std::ranges::any_of(variables[listed[0]].values, is_name)};
        if (at.shared.contains(listed[0])) held.value = at.shared.at(listed[0]);
        return held;
    }
    if (node.is_alone() && is_value_name(node.text, scope)) return {Value{0, node.text}, {}, true};
    require(node.is_alone() && node.spells("size") && agent_states > 0, "an unknown name");
    std::vector<std::size_t> every(agent_states);
    std::iota(every.begin(), every.end(), 0);
    return count(every);
}

/// Digits name a state on the `left`.
Reading::Amount Reading::term(const Node& node, const Scope& scope, const Point& at, bool left) {
    if (node.is("number")) return {Value{std::stoll(node.text)}};
    if (node.is_name() || node.is("state")) return named_term(node, scope, at, left);
    const bool additive = node.is("+") || node.is("-");
    const bool divides = node.is("/") || node.is("%");
    require(additive || divides || node.is("*") || node.is("^") || node.is("min") || node.is("max"), "no term");
    left = left && !node.is("^");
    const Amount a = term(node[0], scope, at, left && !node.is("*"));
    const Amount b = term(node[1], scope, at, left && !divides);
    require(!a.may_be_name && !b.may_be_name, "arithmetic on a name");
    require(!a.remainder && !b.remainder, "arithmetic on a remainder of counts");
    Amount result;
    if (a.value && b.value) result.value = Value{calculated(node.op, a.value->number, b.value->number)};
    if (a.weights.empty() && b.weights.empty()) return result;
    result.remainder = node.is("%") && b.value && b.value->number != 0;
    const bool is_quotient = node.is("/") && b.value && b.value->number != 0;
    result.has_quotient = is_quotient || a.has_quotient || b.has_quotient;
    require(additive || result.remainder || is_quotient || (node.is("*") && (a.value || b.value)), "not linear");
    for (const auto& [state, weight] : a.weights)
        result.weights[state] += weight * (node.is("*") ? b.value->number : 1);
    for (const auto& [state, weight] : b.weights) {
        result.weights[state] += weight * (node.is("*") ? a.value->number : node.is("-") ? -1 : 1);
    }
    return result;
}

}  // namespace recount::reference
