// The instances of a rule, and the steps that they allow.

#include <array>

#include "reference/reading.hpp"

namespace recount::reference {

/// Finds the names that are nothing else, and narrows each to the values that fit where it is a whole index.
void Reading::infer(const Node& node, std::set<std::string> bound,
                    std::map<std::string, std::optional<Range>>& found) const {
    if (node.is("rule") || node.is("exists") || node.is("forall")) {
        for (const Node& binding : node[node.is("rule") ? std::size_t{for_part} : 0].parts) {
            bound.insert(binding[0].text);
            if (!binding[1].is("list")) continue;
            for (const Node& item : binding[1].parts) bound.insert(item.text);
        }
    }
    for (std::size_t i = 0; i < node.parts.size(); ++i) {
        const std::string& name = node[i].text;
        infer(node[i], bound, found);
        const auto spells = [&](const char* word) { return node[i].spells(word); };
        if (!node[i].is_alone() || node[i].is_digits() || bound.contains(name) || constants_.contains(name) ||
            groups_.contains(name) || value_names_.contains(name) || sets.contains(name) || types_.contains(name) ||
            std::ranges::any_of(std::array{"_", "size", "true", "false", "shared", "inputs"}, spells)) {
            continue;
        }
        std::optional<Range>& values = found[name];
        if (!node.is_name()) continue;
        require(groups_.contains(node.text) && i < groups_.at(node.text).indices.size(), "no such index");
        const Range& fitting = groups_.at(node.text).indices[i];
        if (!values) values = fitting;
        std::erase_if(*values, [&](const Value& value) { return std::ranges::count(fitting, value) == 0; });
    }
}

void Reading::expand(Node& rule) {
    int blanks = 0;
    for (const RulePart side : {sources_part, targets_part}) {
        for (Node& mover : rule.parts[side].parts) {
            for (Node& index : mover.parts[1].parts[0].parts) {
                if (index.spells("_")) index.text = "blank " + std::to_string(++blanks);
            }
        }
    }
    std::set<std::string> listed;
    for (const Node& binding : rule[for_part].parts) {
        require(!listed.contains(binding[0].text), "a variable is listed before it has a range");
        for (const Node& item : binding[1].parts) {
            if (binding[1].is("list")) listed.insert(item.text);
        }
    }
    std::map<std::string, std::optional<Range>> inferred;
    infer(rule, {}, inferred);
    std::vector<Scope> tuples(1);
    for (const auto& [name, values] : inferred) {
        require(values && !values->empty(), "a variable without a range");
        std::vector<Scope> longer;
        for (const Scope& tuple : tuples) {
            for (const Value& value : *values) longer.emplace_back(tuple)[name] = {value, *values};
        }
        tuples = longer;
    }
    for (const Scope& tuple : tuples) {
        for (const Scope& scope : scopes(rule[for_part], tuple)) add_instance(rule, scope);
    }
}

Reading::Instance Reading::instance(const Node& rule, const Scope& scope) {
    std::vector<std::size_t> ends[2];
    for (const RulePart side : {sources_part, targets_part}) {
        for (const Node& mover : rule[side].parts) {
            const std::vector<std::size_t> state = states_of(mover[1][0], scope);
            require(state.size() == 1 && number(mover[0], scope) >= 0, "no mover");
            ends[side].insert(ends[side].end(), number(mover[0], scope), state[0]);
        }
    }
    const std::size_t movers = std::max(ends[0].size(), ends[1].size());
    for (auto& side : ends) side.resize(movers, outside);
    Instance result{&rule, scope};
    for (std::size_t i = 0; i < ends[0].size(); ++i) result.moves.emplace_back(ends[0][i], ends[1][i]);
    const Node& action = rule[action_part];
    if (!action.is("!") && !action.is("!!") && !action.is("?")) return result;
    require(!action.is("?") || (movers == 1 && ends[0][0] != outside), "a reception is not of one agent");
    std::string indices;
    for (const Node& index : action[0].parts) {
        const bool is_value = is_value_name(index.text, scope) && !constants_.contains(index.text);
        const Amount amount = expected(index, is_value ? Range{{0, index.text}} : Range{}, scope, {});
        require(amount.value.has_value(), "an index is not constant");
        const std::string& name = amount.value->name;
        if (!name.empty() && !value_names_.contains(name)) notes_.insert("a letter has a local value");
        indices += (indices.empty() ? "[" : ",") + amount.value->as_index();
    }
    result.letter = action[0].text + indices + (indices.empty() ? "" : "]");
    return result;
}

/// Something is out of range where the shared variables are as in `at`: refuses unless the guard rules that out.
void Reading::excuse(const Node& guard, const Scope& scope, const Point& at) {
    for (const auto& held : at.shared) {
        if (holds(guard, scope, {{}, {held}}) == false) return;
    }
    // A reader may see through more than the manual promises, so only a guard that can be true makes it an error.
    bool possible = false;
    for (Number size = 0; size <= 3 && !possible; ++size) {
        for (const Point& others : points(size)) {
            possible = possible || (others.shared == at.shared && holds(guard, scope, others) == true);
        }
    }
    if (!possible) notes_.insert("open");
    throw Refusal("out of range in a rule");
}

void Reading::add_instance(const Node& rule, const Scope& scope) {
    const Node& action = rule[action_part];
    survey_ = {};
    const Truth decided = holds(rule[guard_part], scope, {});
    if (decided == false) return;
    require(!survey_.closure && !survey_.built_in, "a guard with post*, pre*, deadlock or Inputs");
    require(!action.is("?") || (decided && rule[writes_part].parts.empty()), "a reception tests or writes");
    const bool bad_guard = survey_.out_of_range;
    std::optional<Instance> made;
    for (const Point& at : points(0)) {
        try {
            if (bad_guard) throw OutOfRange("in the guard");
            if (!made) made = instance(rule, scope);
            written(rule[writes_part], scope, at);
            // Where all counts are 0, `x := 1` and `x := x + 1` would pass for one value.
            written(rule[writes_part], scope, {std::vector<Number>(states.size(), 1), at.shared});
        } catch (const OutOfRange&) {
            excuse(rule[guard_part], scope, at);
        }
    }
    if (!made) return;
    const Node& own_guard = action.is("sees") || action.is("read") ? rule[guard_part][0] : rule[guard_part];
    const bool one_mover =
        made->moves.size() == 1 && made->moves[0].first != outside && made->moves[0].second != outside;
    const bool plain = one_mover && holds(own_guard, scope, {}).has_value() &&
                       rule[writes_part].parts.size() == (action.is("write") ? 1 : 0);
    const char* own_class = action.is("!") || action.is("?") ? "rbn" : action.is("sees") ? "io" : "asms";
    require(model_class.empty() || (plain && !action.is("!!") && (action.is("silent") || model_class == own_class)),
            "a rule outside the class");
    instances_.push_back(*made);
    if (action.is("?")) receptions.insert(label(*made));
}

/// What `counter := value` makes of the counter. It may be negative.
Number Reading::updated(std::size_t counter, const Node& value, const Scope& scope, const Point& from) {
    require(counters.contains(counter), "a state or a parameter is written");
    Amount form = term(value, scope, {{}, from.shared}, false);
    std::erase_if(form.weights, [](const auto& weight) { return weight.second == 0; });
    const bool adds = form.weights == std::map<std::size_t, Number>{{counter, 1}};
    require(!form.may_be_name && !form.remainder && !form.has_quotient && (adds || form.weights.empty()),
            "no update of a counter");
    return term(value, scope, from, false).value.value().number;
}

Point Reading::written(const Node& writes, const Scope& scope, const Point& from) {
    Point to = from;
    std::set<std::size_t> given, counted;
    for (const Node& write : writes.parts) {
        if (groups_.contains(write[0].text) && !groups_.at(write[0].text).shared) {
            for (const std::size_t counter : members(write[0], scope, false)) {
                const Number value = updated(counter, write[1], scope, from);
                require(counted.insert(counter).second || to.agents[counter] == value, "two values");
                to.agents[counter] = value;
            }
            continue;
        }
        for (const std::size_t x : members(write[0], scope, true)) {
            const Amount amount = expected(write[1], variables[x].values, scope, {{}, from.shared});
            require(amount.value.has_value(), "a count is assigned");
            if (std::ranges::count(variables[x].values, *amount.value) == 0)
                throw OutOfRange("a value is out of range");
            require(given.insert(x).second || to.shared[x] == *amount.value, "two values");
            to.shared[x] = *amount.value;
        }
    }
    return to;
}

Label Reading::label(const Instance& instance) const {
    Label result{{}, instance.letter.empty() ? "" : (*instance.rule)[action_part].op + instance.letter};
    const auto name = [&](std::size_t state) { return state == outside ? "" : states[state]; };
    for (const auto& [from, to] : instance.moves) result.first.emplace(name(from), name(to));
    return result;
}

/// Where the step ends once the `others` have heard its letter. If none of them moves, it ends in `unheard`.
std::set<Point> Reading::after_hearing(const Instance& fired, const Point& others, const Point& unheard) const {
    std::set<Point> ends{unheard};
    for (std::size_t state = 0; state < agent_states && !fired.letter.empty(); ++state) {
        std::set<std::size_t> fates;
        for (const Instance& heard : instances_) {
            const bool listens = (*heard.rule)[action_part].is("?") && heard.letter == fired.letter;
            if (listens && heard.moves[0].first == state) fates.insert(heard.moves[0].second);
        }
        if (fates.empty()) continue;
        if ((*fired.rule)[action_part].is("!")) fates.insert(state);
        for (Number agent = 0; agent < others.agents[state]; ++agent) {
            std::set<Point> next;
            for (const std::size_t fate : fates) {
                for (Point end : ends) {
                    --end.agents[state];
                    if (fate != outside) ++end.agents[fate];
                    next.insert(end);
                }
            }
            ends = next;
        }
    }
    return ends;
}

Steps Reading::steps(const Point& from) {
    if (steps_.contains(from)) return steps_.at(from);
    Steps found;
    for (const Instance& fired : instances_) {
        const Node& rule = *fired.rule;
        Point others = from;
        for (const auto& move : fired.moves) {
            if (move.first != outside) --others.agents[move.first];
        }
        if (rule[action_part].is("?") || std::ranges::min(others.agents) < 0) continue;
        if (holds(rule[guard_part], fired.scope, others) != true) continue;
        Point unheard = written(rule[writes_part], fired.scope, others);
        if (std::ranges::min(unheard.agents) < 0) continue;
        for (const auto& move : fired.moves) {
            if (move.second != outside) ++unheard.agents[move.second];
        }
        for (const Point& end : after_hearing(fired, others, unheard)) found.emplace(label(fired), end);
    }
    return steps_[from] = found;
}

const std::set<Point>& Reading::small_points() {
    if (!small_points_.empty()) return small_points_;
    const std::size_t cost = points(1).size() * states.size();
    for (Number total = cost <= 40 ? 3 : cost <= 300 ? 2 : 1; total >= 0; --total) {
        for (const Point& point : points(total)) small_points_.insert(point);
    }
    return small_points_;
}

std::vector<Point> Reading::points(Number total) const {
    std::set<Point> found{{std::vector<Number>(states.size()), {}}};
    for (std::size_t choice = 0; choice < variables.size() + total; ++choice) {
        const bool is_variable = choice < variables.size();
        std::set<Point> next;
        for (std::size_t i = 0; i < (is_variable ? variables[choice].values.size() : states.size()); ++i) {
            for (Point point : found) {
                is_variable ? void(point.shared[choice] = variables[choice].values[i]) : void(++point.agents[i]);
                next.insert(point);
            }
        }
        found = next;
    }
    return {found.begin(), found.end()};
}

}  // namespace recount::reference
