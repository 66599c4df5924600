// Whether a set holds a configuration. With less than a whole configuration the answer may be unknown; evaluating a
// set with nothing known finds its errors, and stops only at the parts that the indices decide.

#include <numeric>

#include "reference/reading.hpp"

namespace recount::reference {
namespace {

/// Joins one more part to an intersection or a union, and says whether that settles it.
bool settles(std::optional<bool>& whole, std::optional<bool> part, bool intersection) {
    if (part != intersection) whole = part;
    return part == !intersection;
}

}  // namespace

bool Reading::contains(const Node& set, const Point& at) {
    const auto [known, is_new] = contained_.try_emplace({&set, at});
    if (is_new) known->second = holds(set, {}, at).value();
    return known->second;
}

Reading::Survey Reading::survey(const Node& set) {
    survey_ = {};
    holds(set, {}, {});
    require(!survey_.out_of_range, "out of range in a set");
    return survey_;
}

/// None unless the side is a variable or a shared variable.
Range Reading::values_of(const Node& side, const Scope& scope) {
    if (side.is_alone() && scope.contains(side.text)) return scope.at(side.text).range;
    const auto group = groups_.find(side.text);
    return side.is_name() && group != groups_.end() && group->second.shared ? variables[group->second.first].values
                                                                            : Range{};
}

Reading::Truth Reading::comparison(const Node& chain, std::size_t sign, const Scope& scope, const Point& at) {
    const Node& first = chain[sign - 1];
    const Node& second = chain[sign + 1];
    const std::string& op = chain[sign].op;
    const bool after_number = first.is_digits() && !groups_.contains(first.text) && second.has_only_digits();
    const Amount a = expected(first, values_of(second, scope), scope, at, true);
    const Amount b =
        expected(second, values_of(first, scope), scope, at, sign + 2 < chain.parts.size() || after_number);
    require(op == "=" || op == "!=" || (!a.may_be_name && !b.may_be_name), "names have no order");
    require((!a.may_be_name || b.weights.empty()) && (!b.may_be_name || a.weights.empty()), "a name and a count");
    require((!a.remainder || b.weights.empty()) && (!b.remainder || a.weights.empty()), "a remainder and a count");
    if (!a.value || !b.value) return std::nullopt;
    if (*a.value == *b.value) return op == "=" || op == "<=" || op == ">=";
    return op == "!=" || op[0] == (*a.value < *b.value ? '<' : '>');
}

/// The values that a cube allows for a shared variable.
Range Reading::allowed(const Node& bound, const Range& values, const Scope& scope) {
    if (bound.is("any")) return values;
    const auto value = [&](const Node& node) {
        const std::optional<Value> found = expected(node, values, scope, {}).value;
        require(found.has_value(), "a bound is not constant");
        if (std::ranges::count(values, *found) == 0) throw OutOfRange("no value of the variable");
        return *found;
    };
    if (!bound.is("..") && !bound.is("from")) return {value(bound)};
    const Value low = value(bound[0]);
    const Value high = bound.is("..") ? value(bound[1]) : Value{INT64_MAX};
    require(low.name.empty() && high.name.empty() && low <= high, "no range of values");
    Range inside = values;
    std::erase_if(inside, [&](const Value& v) { return !v.name.empty() || v < low || v > high; });
    return inside;
}

Reading::Truth Reading::in_cube(const Node& cube, const Scope& scope, const Point& at) {
    std::map<std::size_t, std::pair<Number, Number>> counts;
    std::map<std::size_t, Range> held;
    bool others_free = false, fixed_fit = true;
    for (const Node& entry : cube.parts) {
        const Node& bound = entry[1];
        const auto group = groups_.find(entry[0].text);
        if (group == groups_.end() && entry[0].spells("shared") && bound.is("any")) {
            others_free = true;
        } else if (group != groups_.end() && group->second.shared) {
            for (const std::size_t x : members(entry[0], scope, true)) {
                require(held.emplace(x, allowed(bound, variables[x].values, scope)).second, "listed twice");
            }
        } else {
            const Number low =
                bound.is("any") ? 0 : number(bound.is("..") || bound.is("from") ? bound[0] : bound, scope);
            const Number high = bound.is("..") ? number(bound[1], scope) : low;
            require(0 <= low && low <= high, "no range of counts");
            const std::pair limits{low, bound.is("any") || bound.is("from") ? INT64_MAX : high};
            if (entry[0].is_alone() && fixed.contains(entry[0].text)) {
                fixed_fit = fixed_fit && low <= fixed.at(entry[0].text) && fixed.at(entry[0].text) <= limits.second;
                continue;
            }
            for (const std::size_t state : members(entry[0], scope, false)) {
                require(counts.emplace(state, limits).second, "listed twice");
            }
        }
    }
    for (const auto& [x, value] : at.shared) {
        if (held.contains(x) ? std::ranges::count(held[x], value) == 0
                             : !others_free && value != variables[x].initial) {
            return false;
        }
    }
    for (std::size_t state = 0; state < at.agents.size(); ++state) {
        if (state >= agent_states && !counts.contains(state)) {
            if (counters.contains(state) && !others_free && at.agents[state] != counters.at(state)) return false;
            continue;
        }
        if (at.agents[state] < counts[state].first || at.agents[state] > counts[state].second) return false;
    }
    return at.agents.empty() ? Truth{} : fixed_fit;
}

Reading::Truth Reading::in_closure(const Node& closure, const Scope& scope, const Point& at) {
    if (at.agents.empty()) {
        holds(closure[0], scope, at);
        survey_.closure = true;
        return std::nullopt;
    }
    const auto [known, is_new] = closures_.try_emplace({&closure, scope});
    std::set<Point>& found = known->second;
    if (!is_new) return found.contains(at);
    std::multimap<Point, Point> edges;
    std::vector<Point> open;
    for (const Point& from : small_points()) {
        if (holds(closure[0], scope, from) == true) open.push_back(from);
        for (const auto& [label, to] : steps(from)) {
            if (!small_points().contains(to)) continue;
            closure.is("post") ? edges.emplace(from, to) : edges.emplace(to, from);
        }
    }
    for (std::size_t i = 0; i < open.size(); ++i) {
        if (!found.insert(open[i]).second) continue;
        for (auto [edge, end] = edges.equal_range(open[i]); edge != end; ++edge) open.push_back(edge->second);
    }
    return found.contains(at);
}

Reading::Truth Reading::in_named(const Node& name, const Point& at) {
    require(name.is_alone(), "no set");
    if (sets.contains(name.text)) {
        require(sets_in_use_.insert(name.text).second, "a set uses itself");
        const Truth result = holds(sets.at(name.text), {}, at);
        sets_in_use_.erase(name.text);
        return at.agents.empty() ? Truth{} : result;
    }
    require(!groups_.contains(name.text) && !constants_.contains(name.text), "no set");
    if (name.spells("true") || name.spells("false")) return name.spells("true");
    survey_.built_in = survey_.built_in || name.spells("deadlock") || name.spells("inputs");
    if (name.spells("deadlock")) return at.agents.empty() ? Truth{} : steps(at).empty();
    require(!inputs.empty() && (name.spells("inputs") || name.spells("accepted") || name.spells("rejected")), "no set");
    survey_.closure = survey_.closure || !name.spells("inputs");
    if (at.agents.empty()) return std::nullopt;
    Number in_inputs = 0;
    for (const std::size_t state : inputs) in_inputs += at.agents[state];
    const auto is_initial = [&](const auto& held) { return held.second == variables[held.first].initial; };
    const auto is_untouched = [&](const auto& counter) { return at.agents[counter.first] == counter.second; };
    const Number size = std::accumulate(at.agents.begin(), at.agents.begin() + std::ptrdiff_t(agent_states), Number{0});
    if (in_inputs < std::max(size, min_size) || !std::ranges::all_of(at.shared, is_initial)) return false;
    if (!std::ranges::all_of(counters, is_untouched)) return false;
    if (name.spells("inputs")) return true;
    // Every fair run settles if no run leaves the configurations that can reach one from which nobody ever dissents.
    Node settled{"number", {}, "0"};
    for (std::size_t state = 0; state < agent_states; ++state) {
        if (accepting.contains(state) != name.spells("accepted"))
            settled = {"+", {settled, {"quoted", {}, states[state]}}};
    }
    Node everybody{"number", {}, "0"};
    for (std::size_t state = 0; state < agent_states; ++state)
        everybody = {"+", {everybody, {"quoted", {}, states[state]}}};
    settled = {"|",
               {{"chain", {settled, {">"}, {"number", {}, "0"}}}, {"chain", {everybody, {"<"}, {"number", {}, "1"}}}}};
    for (int i = 0; i < 3; ++i) settled = {"!", {{"pre", {settled}}}};
    return holds(settled_.emplace(name.text, settled).first->second, {}, at);
}

Reading::Truth Reading::holds(const Node& set, const Scope& scope, const Point& at) try {
    const bool intersection = !set.is("|") && !set.is("exists");
    Truth whole = intersection;
    if (set.is("&") || set.is("|")) {
        if (!settles(whole, holds(set[0], scope, at), intersection))
            settles(whole, holds(set[1], scope, at), intersection);
    } else if (set.is("exists") || set.is("forall")) {
        for (const Scope& inner : scopes(set[0], scope)) {
            if (settles(whole, holds(set[1], inner, at), intersection)) break;
        }
    } else if (set.is("chain")) {
        for (std::size_t sign = 1; sign < set.parts.size(); sign += 2) {
            if (settles(whole, comparison(set, sign, scope, at), true)) break;
        }
    } else if (set.is("!")) {
        whole = holds(set[0], scope, at);
        if (whole) whole = !*whole;
    } else if (set.is("post") || set.is("pre")) {
        return in_closure(set, scope, at);
    } else if (!set.is("always true")) {
        return set.is("cube") ? in_cube(set, scope, at) : in_named(set, at);
    }
    return whole;
} catch (const OutOfRange&) {
    survey_.out_of_range = true;
    return std::nullopt;
} catch (const Refusal&) {
    // A reader may also stop at a part such as `a < 0`, which no index decides, and so miss an error behind it.
    if (at.agents.empty() && (set.is("&") || set.is("|"))) {
        const auto stops = [&](const Point& any) { return holds(set[0], scope, any) == set.is("|"); };
        if (std::ranges::all_of(points(0), stops) && std::ranges::all_of(points(1), stops)) notes_.insert("open");
    }
    throw;
}

}  // namespace recount::reference
