#pragma once

// Sets of configurations as the user writes them. Expressions are immutable and shared, so they form a DAG.

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/configuration.hpp"

namespace recount {

struct SetExpr;
using SetPtr = std::shared_ptr<const SetExpr>;

/// A shared variable holds one of these values.
struct ValueIn {
    VariableId variable{};
    std::vector<ValueId> values;  ///< In order, and at least one.

    [[nodiscard]] bool allows(ValueId value) const { return std::ranges::binary_search(values, value); }
    auto operator<=>(const ValueIn&) const = default;
};

/// Counts that are not listed are 0. Variables that are not listed are free.
struct Cube {
    std::vector<Bound> bounds;    ///< In order of state, each at most once.
    std::vector<ValueIn> shared;  ///< In order of variable, each at most once.

    [[nodiscard]] Interval range_of(StateId state) const;
    auto operator<=>(const Cube&) const = default;
};

/// The sum of the terms lies in `range`. Coefficients are positive.
struct Sum {
    Weights terms;
    Interval range;

    auto operator<=>(const Sum&) const = default;
};

/// A condition that is no counting set. Without a modulus, the sum of the terms lies in `range`, which may begin at
/// `-unbounded`. With one, the remainder of that sum, which is never negative, does.
struct Linear {
    Weights terms;
    Interval range;
    Count modulus = 0;

    auto operator<=>(const Linear&) const = default;
};

struct Not {
    SetPtr operand;
};

/// An intersection or a union. With no operands it is `true` or `false`.
struct Junction {
    bool intersection = true;
    std::vector<SetPtr> operands;
};

inline Direction opposite(Direction direction) {
    return direction == Direction::forward ? Direction::backward : Direction::forward;
}

/// post* or pre*.
struct Closure {
    Direction direction = Direction::forward;
    SetPtr operand;
    /// If not null, only the runs that lie wholly in this set count, both ends included. It is no operand, and the
    /// language has no syntax for it.
    SetPtr within;
};

/// A set that has a name, given by the user or built in.
struct Named {
    std::string name;
    SetPtr operand;
    bool built_in = false;
};

/// How a set stood in a file. It shows in runs and warnings, and means nothing more.
struct Written {
    std::string text;                  ///< Of a guard, where that is easier to read than its expansion.
    std::vector<VariableId> unlisted;  ///< Of a cube: the variables that it fixes without naming them.
    std::vector<StateId> unlisted_counters;
};

inline constexpr std::uint32_t longest_set = 1 << 20;

struct SetExpr {
    std::variant<Cube, Sum, Linear, ValueIn, Not, Junction, Closure, Named> form;
    std::size_t depth = 1;
    /// Its operands, terms, bounds and values. A named part counts each time that it is used, so the number stops at
    /// `longest_set`.
    std::uint32_t length = 1;
    /// Whether its form shows that more agents never lead out of it, and that fewer never do.
    bool is_upward_closed = false;
    bool is_downward_closed = false;
    bool has_closure = false;
    bool has_linear = false;
    std::shared_ptr<const Written> written;  ///< Null for most sets.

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

SetPtr make_set(decltype(SetExpr::form) form, std::shared_ptr<const Written> written = {});
std::vector<SetPtr> operands(const SetExpr& set);
/// The set behind any names.
const SetExpr& unnamed(const SetExpr& set);
/// The closure, if the set behind any names is a post*.
const Closure* as_post_star(const SetExpr& set);
/// The sets of which this one is the intersection, through names and brackets; none for null or `true`.
std::vector<SetPtr> conjuncts(const SetPtr& set);
/// The same for a union.
std::vector<SetPtr> disjuncts(const SetPtr& set);
/// Orders sets by their form. Named sets are compared by name, and null comes first.
std::strong_ordering compare(const SetPtr& a, const SetPtr& b);

SetPtr constant_set(bool everything);
SetPtr negation(SetPtr operand);
SetPtr all_of(std::vector<SetPtr> operands);
SetPtr any_of(std::vector<SetPtr> operands);
SetPtr post_star(SetPtr operand, SetPtr within = {});
SetPtr pre_star(SetPtr operand, SetPtr within = {});
SetPtr count_in(StateId state, Interval range);
SetPtr value_is(VariableId variable, ValueId value);
/// The sum of any terms lies in `range`, which may begin at `-unbounded`. The result is a constant or a Sum if the
/// coefficients have one sign once they are added up, and Linear otherwise.
SetPtr linear_condition(std::vector<Term> terms, Interval range);
Cube cube_of(const Configuration& configuration);

}  // namespace recount
