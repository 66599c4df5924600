#pragma once

// Sets of configurations as the user writes them. Expressions are immutable and shared, so they form a DAG.

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/model.hpp"
#include "model/run.hpp"

namespace recount {

struct SetExpr;
using SetPtr = std::shared_ptr<const SetExpr>;

struct Bound {
    StateId state{};
    Interval range;

    bool operator==(const Bound&) const = default;
};

/// States that are not listed hold no agent.
struct Cube {
    std::vector<Bound> bounds;     ///< In order of state, each state at most once.
    std::vector<SymbolId> values;  ///< The register's possible values, in order; empty for "any".

    [[nodiscard]] Interval sizes() const;
    bool operator==(const Cube&) const = default;
};

struct Term {
    StateId state{};
    Count coefficient = 1;

    auto operator<=>(const Term&) const = default;
};

/// The sum of the terms lies in `range`. Coefficients are positive, and each state occurs at most once.
struct Sum {
    std::vector<Term> terms;
    Interval range;
};

struct RegisterIs {
    SymbolId value{};
};

struct Not {
    SetPtr operand;
};

/// An intersection or a union. With no operands it is `true` or `false`.
struct Junction {
    bool intersection = true;
    std::vector<SetPtr> operands;
};

enum class Direction : std::uint8_t { forward, backward };

inline Direction opposite(Direction direction) {
    return direction == Direction::forward ? Direction::backward : Direction::forward;
}

/// post* or pre*.
struct Closure {
    Direction direction = Direction::forward;
    SetPtr operand;
    std::optional<StateId> absorbing;  ///< If set, the rules that leave this state are not used.
};

/// A set that has a name, given by the user or built in.
struct Named {
    std::string name;
    SetPtr operand;
    bool built_in = false;
};

struct SetExpr {
    std::variant<Cube, Sum, RegisterIs, Not, Junction, Closure, Named> form;
    std::size_t depth = 1;
    bool has_closure = false;

    template <class Form>
    [[nodiscard]] const Form* as() const {
        return std::get_if<Form>(&form);
    }
};

/// For visiting a form with one lambda for each alternative.
template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

SetPtr make_set(decltype(SetExpr::form) form);
std::vector<SetPtr> operands(const SetExpr& set);
/// The set behind any names.
const SetExpr& unnamed(const SetExpr& set);
/// Whether the set is a union of several.
bool is_choice(const SetExpr& set);

SetPtr constant_set(bool everything);
SetPtr negation(SetPtr operand);
SetPtr all_of(std::vector<SetPtr> operands);
SetPtr any_of(std::vector<SetPtr> operands);
SetPtr post_star(SetPtr operand, std::optional<StateId> absorbing = {});
SetPtr pre_star(SetPtr operand, std::optional<StateId> absorbing = {});
SetPtr count_in(StateId state, Interval range);
SetPtr size_in(const Model& model, Interval range);
Cube cube_of(const Model& model, const Configuration& configuration);

/// The rules that a closure with this absorbing state may use.
std::vector<Rule> rules_in_force(const Model& model, std::optional<StateId> absorbing);

/// Whether `set`, which has no closure, holds the configuration.
bool contains(const SetExpr& set, const Configuration& configuration);

/// A cube with an interval for every state and a flag for every value of the register.
struct Box {
    std::vector<Interval> agents;
    std::vector<bool> values;

    [[nodiscard]] bool empty() const;
};

/// `set` as a union of at most `most` non-empty boxes, if its form shows it to be one.
std::optional<std::vector<Box>> as_boxes(const Model& model, const SetExpr& set, std::size_t most);

}  // namespace recount
