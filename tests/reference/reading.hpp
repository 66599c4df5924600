#pragma once

// What a file means by docs/language.md, found the slow way: the syntax tree is evaluated on one configuration at a
// time, and a rule is tried with every tuple of its variables.

#include <iomanip>
#include <map>
#include <optional>
#include <set>
#include <sstream>

#include "reference/tree.hpp"

namespace recount::reference {

using Number = std::int64_t;
using Overrides = std::map<std::string, Number>;

/// A refusal that a guard can excuse.
struct OutOfRange : Refusal {
    using Refusal::Refusal;
};

/// A name, or if that is empty a number.
struct Value {
    Number number = 0;
    std::string name;

    [[nodiscard]] std::string text() const { return name.empty() ? std::to_string(number) : name; }
    /// In the name of a member, it has quotes if it needs them.
    [[nodiscard]] std::string as_index() const {
        std::ostringstream out;
        name.find_first_of(" \"") == std::string::npos ? out << text() : out << std::quoted(name);
        return out.str();
    }
    auto operator<=>(const Value&) const = default;
};
using Range = std::vector<Value>;

struct Binding {
    Value value;
    Range range;

    auto operator<=>(const Binding&) const = default;
};
using Scope = std::map<std::string, Binding>;

/// A configuration, or what is known of one: no counts if `agents` is empty, and only the variables in `shared`.
/// The counters and the parameters follow the states in `agents`.
struct Point {
    std::vector<Number> agents;
    std::map<std::size_t, Value> shared;

    auto operator<=>(const Point&) const = default;
};

/// Who moves from where to where, by name, and the signal with its letter. Outside the system the name is empty.
using Label = std::pair<std::multiset<std::pair<std::string, std::string>>, std::string>;
using Steps = std::set<std::pair<Label, Point>>;

class Reading {
public:
    /// Throws Refusal. `notes` gets the clashes of names that were met, and "open" if the manual leaves the refusal
    /// open.
    Reading(const std::string& text, const Overrides& overrides, std::set<std::string>& notes);
    Reading(const Reading&) = delete;

    struct Variable {
        std::string name;
        Range values;
        Value initial;
    };
    /// The name of every count: first the `agent_states`, and then the counters and the parameters.
    std::vector<std::string> states;
    std::size_t agent_states = 0;
    /// The initial value of each counter, by its position in `states`. Parameters have none.
    std::map<std::size_t, Number> counters;
    /// The parameters that an override has made constants. They are not in `states`.
    Overrides fixed;
    std::vector<Variable> variables;
    std::map<std::string, Node> sets;
    std::vector<Node> checks;
    std::set<std::size_t> inputs, accepting;
    Number min_size = 1;
    std::string model_class;
    std::set<Label> receptions;

    bool contains(const Node& set, const Point& at);
    std::map<std::size_t, Number> weights(const Node& sum) { return term(sum, {}, {}, true).weights; }
    bool has_closure(const Node& set) { return survey(set).closure; }
    Steps steps(const Point& from);
    /// All configurations whose counts add up to `total`.
    [[nodiscard]] std::vector<Point> points(Number total) const;
    /// All configurations up to a small total. A system may grow for ever, so post* and pre* are taken only along the
    /// runs that stay among these.
    const std::set<Point>& small_points();

private:
    /// Counts or shared variables. A single one is a family without indices.
    struct Group {
        bool shared = false;
        std::size_t first = 0;
        std::vector<Range> indices;
    };
    /// A sum. Where the counts are not known, it has a weight for each state instead.
    struct Amount {
        std::optional<Value> value;
        std::map<std::size_t, Number> weights;
        bool may_be_name = false;
        bool remainder = false;
        bool has_quotient = false;  ///< Counts are divided in it, so its weights only say that it has counts.
    };
    /// What was met in evaluating a set with nothing known.
    struct Survey {
        bool closure = false, built_in = false, out_of_range = false;
    };
    /// In a move, the place of an agent that has not arrived yet, or has left.
    static constexpr std::size_t outside = SIZE_MAX;
    struct Instance {
        const Node* rule;
        Scope scope;
        std::vector<std::pair<std::size_t, std::size_t>> moves;
        std::string letter;
    };
    using Truth = std::optional<bool>;

    // declarations.cpp
    [[nodiscard]] std::vector<const Node*> all(std::string_view op) const;
    void declare(const Node& name, const Range* values, const Value& initial);
    void declare_constants(const Overrides& overrides);
    void declare_variables();
    void declare_states();
    void declare_counts();
    void gather_values(const Node& node);
    void check_query(const Node& query);

    // terms.cpp
    Range range(const Node& node, const Scope& scope);
    std::vector<Scope> scopes(const Node& bindings, const Scope& outer);
    Number number(const Node& node, const Scope& scope);
    [[nodiscard]] bool is_value_name(const std::string& name, const Scope& scope) const;
    Amount expected(const Node& node, const Range& among, const Scope& scope, const Point& at, bool left = false);
    std::vector<std::size_t> members(const Node& pattern, const Scope& scope, bool shared);
    std::vector<std::size_t> states_of(const Node& pattern, const Scope& scope);
    Amount named_term(const Node& node, const Scope& scope, const Point& at, bool left);
    Amount term(const Node& node, const Scope& scope, const Point& at, bool left);

    // sets.cpp
    Survey survey(const Node& set);
    Range values_of(const Node& side, const Scope& scope);
    Truth comparison(const Node& chain, std::size_t sign, const Scope& scope, const Point& at);
    Range allowed(const Node& bound, const Range& values, const Scope& scope);
    Truth in_cube(const Node& cube, const Scope& scope, const Point& at);
    Truth in_closure(const Node& closure, const Scope& scope, const Point& at);
    Truth in_named(const Node& name, const Point& at);
    Truth holds(const Node& set, const Scope& scope, const Point& at);

    // rules.cpp
    void infer(const Node& node, std::set<std::string> bound, std::map<std::string, std::optional<Range>>& found) const;
    void expand(Node& rule);
    Instance instance(const Node& rule, const Scope& scope);
    void add_instance(const Node& rule, const Scope& scope);
    void excuse(const Node& guard, const Scope& scope, const Point& at);
    Number updated(std::size_t counter, const Node& value, const Scope& scope, const Point& from);
    Point written(const Node& writes, const Scope& scope, const Point& from);
    [[nodiscard]] std::set<Point> after_hearing(const Instance& fired, const Point& others, const Point& unheard) const;
    [[nodiscard]] Label label(const Instance& instance) const;

    std::set<std::string>& notes_;
    std::vector<Node> statements_;
    Overrides constants_;
    std::map<std::string, Node> types_;
    std::map<std::string, Group> groups_;
    std::set<std::string> value_names_, sets_in_use_;
    std::vector<Instance> instances_;
    Survey survey_;
    std::set<Point> small_points_;
    std::map<std::pair<const Node*, Scope>, std::set<Point>> closures_;
    std::map<std::pair<const Node*, Point>, bool> contained_;
    std::map<Point, Steps> steps_;
    std::map<std::string, Node> settled_;
};

}  // namespace recount::reference
