// The statements of a file other than its rules, and what makes them valid.

#include "reference/reading.hpp"

namespace recount::reference {

Reading::Reading(const std::string& text, const Overrides& overrides, std::set<std::string>& notes)
    : notes_(notes), statements_(statements_of(text)) {
    declare_constants(overrides);
    for (const Node* line : all("type")) require(types_.emplace((*line)[0].text, (*line)[1]).second, "a type twice");
    for (const Node* line : all("set")) require(sets.emplace((*line)[0].text, (*line)[1]).second, "a set twice");
    for (const Node& line : statements_) gather_values(line);
    for (const auto& [name, type] : types_) require(!range(type, {}).empty(), "an empty type");
    declare_variables();
    declare_states();
    require(!states.empty(), "no states");
    declare_counts();
    for (const auto& [op, listed] : {std::pair{"input", &inputs}, std::pair{"accept", &accepting}}) {
        for (const Node* line : all(op)) {
            for (const Node& pattern : line->parts) {
                for (const std::size_t state : states_of(pattern, {})) listed->insert(state);
            }
        }
    }
    for (const Node* line : all("min-size")) min_size = number((*line)[0], {});
    require(!inputs.empty() || all("accept").size() + all("min-size").size() == 0, "a protocol without inputs");
    for (const Node* line : all("model")) model_class = (*line)[0].text;
    require(model_class.empty() || states.size() == agent_states, "a counter in a class");
    for (Node& line : statements_) {
        if (line.is("rule")) expand(line);
    }
    for (const auto& [name, set] : sets) survey(set);
    for (const Node* line : all("check")) {
        const std::string name = line->text.empty() ? "check" + std::to_string(checks.size() + 1) : line->text;
        require(std::ranges::count(checks, name, &Node::text) == 0, "a check twice");
        checks.push_back({(*line)[0].op, (*line)[0].parts, name});
        check_query(checks.back());
    }
}

std::vector<const Node*> Reading::all(std::string_view op) const {
    std::vector<const Node*> found;
    for (const Node& line : statements_) {
        if (line.is(op)) found.push_back(&line);
    }
    return found;
}

void Reading::declare_constants(const Overrides& overrides) {
    for (const Node* line : all("param")) {
        for (const Node& name : line->parts) {
            if (!name.is_alone() || !overrides.contains(name.text)) continue;
            require(overrides.at(name.text) >= 0, "a negative parameter");
            require(fixed.emplace(name.text, overrides.at(name.text)).second, "a name is taken");
        }
    }
    constants_ = fixed;
    for (const Node* line : all("const")) {
        for (const Node& definition : line->parts) {
            const std::string& name = definition[0].text;
            const Number value = number(definition[1], {});
            require(constants_.emplace(name, overrides.contains(name) ? overrides.at(name) : value).second, "twice");
        }
    }
    for (const auto& [name, value] : overrides) require(constants_.contains(name), "no such constant");
}

/// A count if there are no `values`.
void Reading::declare(const Node& name, const Range* values, const Value& initial) {
    const bool shared = values != nullptr;
    require(!groups_.contains(name.text) && !constants_.contains(name.text), "a name is taken");
    require(!shared || !value_names_.contains(name.text), "a value is named like a shared variable");
    Group group{shared, shared ? variables.size() : states.size()};
    std::vector<std::string> names{name.text};
    for (const Node& index : name.parts) {
        group.indices.push_back(range(index, {}));
        require(!group.indices.back().empty(), "an empty family");
        std::vector<std::string> longer;
        for (const std::string& start : names) {
            for (const Value& value : group.indices.back()) {
                longer.push_back(start + (group.indices.size() == 1 ? "[" : ",") + value.as_index());
            }
        }
        names = longer;
    }
    groups_[name.text] = group;
    for (std::string member : names) {
        if (!name.parts.empty()) member += ']';
        groups_[member] = {shared, group.first++};
        shared ? variables.push_back({member, *values, initial}) : states.push_back(member);
    }
}

void Reading::declare_variables() {
    for (const Node& line : statements_) {
        if (!line.is("shared") && !line.is("values")) continue;
        const Range values = range(line[1], {});
        require(!values.empty(), "a variable without values");
        const Value initial = line.parts.size() > 2 ? expected(line[2], values, {}, {}).value.value() : values[0];
        require(std::ranges::count(values, initial) > 0, "the initial value is out of range");
        declare(line[0], &values, initial);
    }
}

void Reading::declare_states() {
    for (const Node* line : all("states")) {
        for (const Node& name : line->parts) declare(name, nullptr, {});
    }
    if (!states.empty()) return;
    notes_.insert("no states line");
    const auto mention = [&](const Node& name) {
        require(name.parts.empty(), "a family needs a declaration");
        if (std::ranges::count(states, name.text) == 0) declare(name, nullptr, {});
    };
    for (const Node& line : statements_) {
        if (line.is("input") || line.is("accept")) std::ranges::for_each(line.parts, mention);
        if (!line.is("rule")) continue;
        for (const Node& mover : line[sources_part].parts) mention(mover[1][0]);
        for (const Node& mover : line[targets_part].parts) mention(mover[1][0]);
        if (line[action_part].is("sees")) mention(line[action_part][0][0]);
    }
}

void Reading::declare_counts() {
    agent_states = states.size();
    for (const Node* line : all("counter")) {
        require(number((*line)[1][0], {}) == 0, "a counter does not begin at 0");
        const Number initial = line->parts.size() > 2 ? number((*line)[2], {}) : 0;
        require(initial >= 0, "a negative counter");
        const std::size_t first = states.size();
        declare((*line)[0], nullptr, {});
        for (std::size_t counter = first; counter < states.size(); ++counter) counters[counter] = initial;
        require(!value_names_.contains((*line)[0].text), "a value is named like a counter");
    }
    for (const Node* line : all("param")) {
        for (const Node& name : line->parts) {
            if (!name.is_alone() || !fixed.contains(name.text)) declare(name, nullptr, {});
            require(!value_names_.contains(name.text), "a value is named like a parameter");
        }
    }
}

/// Those of declarations. A name that is listed only after `in` is a value only where that variable is in force.
void Reading::gather_values(const Node& node) {
    if (node.is("in")) return;
    for (const Node& part : node.parts) {
        const bool listed = node.is("names") || (node.is("list") && !constants_.contains(part.text));
        if (listed && part.is_alone() && !part.is_digits()) value_names_.insert(part.text);
        gather_values(part);
    }
}

void Reading::check_query(const Node& query) {
    require(!inputs.empty() || (!query.is("well-specified") && !query.is("computes")), "no protocol");
    const auto recurrence = [&](const auto& self, const Node& property) -> void {
        if (property.is("always eventually") || property.is("eventually always")) return void(survey(property[0]));
        require(property.is("!") || property.is("&") || property.is("|"), "no property");
        for (const Node& part : property.parts) self(self, part);
    };
    for (std::size_t i = 0; i < query.parts.size(); ++i) {
        const Node& part = query[i];
        if (query.is("max") && i == 0) {
            require(!weights(part).empty(), "nothing is summed");
            require(!term(part, {}, {}, true).has_quotient, "a quotient is no sum");
            require(term(part, {}, points(0).front(), true).value == Value{}, "a number is summed");
            for (const auto& [state, weight] : weights(part)) require(weight >= 0, "a negative weight");
        } else if (!query.op.ends_with("ensures") || i == 0) {
            survey(part);
        } else if (part.is("always") || part.is("eventually") || part.is("leads to")) {
            for (const Node& set : part.parts) survey(set);
        } else {
            recurrence(recurrence, part);
        }
    }
}

}  // namespace recount::reference
