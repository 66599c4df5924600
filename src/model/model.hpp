#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/rule.hpp"
#include "support/names.hpp"

namespace recount {

/// The values of a shared variable: the names, or if there are none the `size` numbers from `least` on.
struct Domain {
    std::uint32_t size = 1;
    Count least = 0;
    NameTable<ValueId> names;

    [[nodiscard]] bool is_numeric() const { return names.size() == 0; }
    [[nodiscard]] std::string text(ValueId value) const {
        return is_numeric() ? std::to_string(least + value) : names[value];
    }
};

struct SharedVariable {
    std::shared_ptr<const Domain> domain;
    ValueId initial{};
};

/// A count that `size` leaves out: a counter, or a parameter, which nothing changes.
struct Counter {
    Count initial = 0;
    bool is_parameter = false;

    /// Its values in a cube of the language that does not list it.
    [[nodiscard]] Interval usual() const { return is_parameter ? any_count : Interval{initial, initial}; }
};

struct Protocol {
    std::vector<StateId> inputs;
    std::vector<StateId> accepting;
    Count min_size = 1;
};

/// The three models of the paper.
enum class ModelKind : std::uint8_t { rbn, asms, io };

struct Model {
    /// The name of every count: first the states proper, in which agents are, and then the `counters`.
    NameTable<StateId> states;
    std::vector<Counter> counters;
    /// Empty, or for each state the name that people see, as for the places of a net. None is another state's name.
    NameTable<StateId> labels;
    NameTable<LetterId> letters;
    NameTable<VariableId> variable_names;
    std::vector<SharedVariable> variables;
    /// Whether variable 0 is the register of `values`, `read` and `write`. Its name is `reg`.
    bool has_register = false;
    /// The names before the bracket in those of indexed states, letters and variables, such as `look` in `look[1,0]`.
    NameTable<std::uint32_t> families;
    /// The names of the user's sets. They hide the built-in sets, which must then be printed in another case.
    NameTable<std::uint32_t> set_names;
    std::vector<Rule> rules;
    std::optional<Protocol> protocol;
    std::optional<ModelKind> declared_kind;  ///< Of a `model` line.

    /// The name must be new.
    VariableId add_variable(std::string_view name, SharedVariable variable);
    /// Call before any other variable is added. The first value is the initial one.
    void add_register(NameTable<ValueId> values);

    /// The state with that name or label.
    [[nodiscard]] std::optional<StateId> find_state(std::string_view name) const;
    /// Its label if it has one, and otherwise its name. JSON always has the name.
    [[nodiscard]] const std::string& shown_name(StateId state) const;
    [[nodiscard]] const Domain& domain(VariableId variable) const { return *variables[variable].domain; }
    [[nodiscard]] std::vector<RuleId> rule_ids() const;

    /// The number of states proper.
    [[nodiscard]] std::size_t agent_states() const { return states.size() - counters.size(); }
    [[nodiscard]] bool is_counter(StateId state) const { return state >= agent_states(); }
    [[nodiscard]] const Counter& counter(StateId state) const { return counters[state - agent_states()]; }
    [[nodiscard]] std::vector<StateId> counter_ids() const;
    /// The sum that `size` stands for. With `with_counters`, that of all counts.
    [[nodiscard]] Weights size_terms(bool with_counters = false) const;
    /// The number of agents. Throws LimitReached if that is no count.
    [[nodiscard]] Count size_of(const Configuration& configuration) const;
    [[nodiscard]] Interval sizes_of(const Cube& cube) const;
    /// Every count is 0, and each variable has its initial value.
    [[nodiscard]] Configuration empty_configuration() const;
};

/// Keeps the first of equal rules, since repeating a rule adds no step. Returns where each that is kept stood before.
std::vector<RuleId> remove_repeated_rules(std::vector<Rule>& rules);

/// The `?a` rules, listed under a. Those that stay in their state are among them: they matter to `!!a`.
std::vector<std::vector<RuleId>> receptions_by_letter(const Model& model, const std::vector<RuleId>& rules);
inline auto receptions_by_letter(const Model& model) { return receptions_by_letter(model, model.rule_ids()); }

SetPtr size_in(const Model& model, Interval range);

}  // namespace recount
