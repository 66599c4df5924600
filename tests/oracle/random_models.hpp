#pragma once

// Seeded random models and queries, as text, so that a failing case can be printed, shrunk and run by hand.

#include <functional>
#include <random>
#include <string>

#include "model/query.hpp"

namespace recount::testing {

Document parse(const std::string& text);
SetPtr parse_set(const Document& document, const std::string& text);
Query parse_query(const Document& document, const std::string& text);

/// The parts are drawn inside braces, where C++ fixes the order, so that a seed gives the same case everywhere.
std::string concatenated(std::initializer_list<std::string> parts);

/// What the rules of a model may have.
struct Features {
    bool variables = false;     ///< Shared variables, which guards test and rules write.
    bool lower_bounds = false;  ///< Guards that ask for other agents.
    bool upper_bounds = false;  ///< Guards of any kind.
    bool meetings = false;
    bool lossy = false;
    bool reliable = false;
    // No model of `features()` has any of the rest.
    bool departures = false;  ///< Rules with fewer targets than sources, receptions too.
    bool arrivals = false;
    bool counters = false;  ///< c and d.
    bool resets = false;
    bool parameter = false;  ///< N.
    bool linear_guards = false;
    bool linear_sets = false;  ///< Linear conditions in any set of a query.
    bool acyclic = false;      ///< Agents mostly move to later states, so that the system tends to be bounded.
};

class RandomModels {
public:
    explicit RandomModels(std::uint64_t seed) : random_(seed) {}

    /// From `low` to `high`, both included.
    int number(int low, int high) {
        return low + static_cast<int>(random_() % static_cast<std::uint64_t>(high - low + 1));
    }
    bool one_in(int count) { return number(1, count) == 1; }
    std::string pick(std::initializer_list<std::string> options) {
        return options.begin()[number(0, static_cast<int>(options.size()) - 1)];
    }
    ModelKind kind() { return static_cast<ModelKind>(number(0, 2)); }
    /// One feature alone, or any mixture.
    Features features();

    /// A protocol with few letters, so that receptions form cycles and share their sources. What follows is about it.
    std::string model(ModelKind kind, int most_states);
    std::string model(Features features, int most_states);
    /// One time in three it is in a class of the paper.
    std::string any_model(int most_states);
    /// Mixes empty, bounded and unbounded states.
    std::string cube();
    /// Every state is empty or has no upper bound.
    std::string open_cube();
    /// It has from one to about five agents.
    std::string finite_cube();
    std::string condition();
    /// Most of these are no counting sets.
    std::string linear_condition();
    std::string set(int depth);
    /// `reaches` or `avoids`, from a cube to a cube or a covering target.
    std::string cube_query();
    /// Any query over counting sets but `ensures` and `max`.
    std::string query();
    /// `ensures`, also under `cutoff`, or `max`; over counting sets.
    std::string property_query();
    /// A query with a linear condition in a place where the engines often decide it.
    std::string linear_query();
    std::string any_query();

    /// Some of `features()`, with one of the others alone or any mixture of them.
    Features general_features();
    /// Any rule may be a meeting that sends a letter, or a step of the environment.
    std::string general_model(Features features, int most_states);
    /// Any query, mostly from a start that says what the counters and the parameter are.
    std::string general_query();
    /// A file with such a model and one such check.
    std::string general_case(int most_states);

private:
    std::string state() { return "q" + std::to_string(number(0, states_ - 1)); }
    /// A state, a counter or the parameter.
    std::string count();
    std::string symbol() { return {static_cast<char>('a' + number(0, symbols_ - 1))}; }
    std::string states(int most);
    std::string protocol();
    std::string action();
    std::string rule();
    std::string guard(int depth);
    std::string writes();
    std::string general_rule();
    std::string general_sides();
    std::string update(const std::string& counter);
    std::string general_start();
    /// A variable, `between` and a value.
    std::string with_value(const std::string& between);
    /// `part` gives its sets.
    std::string property(const std::function<std::string()>& part);
    std::string tail(const std::function<std::string()>& part, int depth);

    std::mt19937_64 random_;
    ModelKind kind_ = ModelKind::rbn;
    Features features_;
    int states_ = 1;
    int symbols_ = 1;
    int occupied_ = 0;  ///< In a general model, the last state that a source may be, so that most rules can fire.
};

}  // namespace recount::testing
