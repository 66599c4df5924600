#pragma once

#include <algorithm>
#include <functional>

// Expressions before they are expanded. The parser gives them their shape, the resolver says what each name is, and
// they are then evaluated once for every instance.

#include "language/syntax/lexer.hpp"
#include "language/value.hpp"
#include "model/query.hpp"

namespace recount::language {

enum class Op : std::uint8_t {
    name,      ///< With its indices as operands. The resolver turns it into one of the next seven.
    literal,   ///< `value`
    variable,  ///< Of a rule or a quantifier; `id` is its number in the statement.
    state,     ///< The count `id`, or the members of `family` that the operands match. No operands match all.
    shared,    ///< The same for shared variables.
    size,
    type,
    set,
    anything,  ///< `_` in a pattern, `*` in a cube.
    interval,  ///< From the first operand to the second, if there is one.
    listing,   ///< `{a, b}`
    sum,
    minus,
    product,
    quotient,
    remainder,
    power,
    minimum,
    maximum,
    comparison,  ///< Its token is the comparator.
    negation,
    all,
    any,
    binding,  ///< `i in T`. Its token is the variable, and its operand the range.
    exists,   ///< The bindings, then the set.
    forall,
    post,
    pre,
    cube,  ///< Each name, followed by what it holds.
};

/// The truth value of a node over the instances so far. An empty range counts as false.
enum class Outcome : std::uint8_t { unseen, always_false, always_true, varies };

struct Node {
    Op op = Op::name;
    const Token* token = nullptr;
    std::vector<Node> operands;

    Value value;
    std::uint32_t id = 0;  ///< For the name of a set, the parser leaves here how deep it is nested.
    bool counts = false;   ///< It depends on where the agents are, or on a counter or parameter.
    bool reads = false;    ///< It depends on a shared variable.
    bool pattern = false;  ///< A state or shared variable that may stand for several, or none.
    const Family* family = nullptr;
    const Domain* type = nullptr;
    SetPtr set;
    bool chained = false;          ///< A comparison whose right side is the left side of the next.
    const Token* first = nullptr;  ///< With `last`, the text of a set or an interval.
    const Token* last = nullptr;
    mutable Outcome outcome = Outcome::unseen;

    void observe(Outcome now) const { outcome = outcome == Outcome::unseen || outcome == now ? now : Outcome::varies; }
    /// Whether `test` holds of this node or of one below it.
    template <class Test>
    [[nodiscard]] bool has(const Test& test) const {
        return test(*this) || std::ranges::any_of(operands, [&](const Node& operand) { return operand.has(test); });
    }

    [[nodiscard]] bool is_bare_name() const { return op == Op::name && operands.empty(); }
    [[nodiscard]] bool is_range() const { return op == Op::type || op == Op::interval || op == Op::listing; }
};

/// A variable of a rule or a quantifier.
struct Variable {
    const Token* name = nullptr;
    bool inferred = false;              ///< No `for` or quantifier gives its range.
    std::vector<const Domain*> places;  ///< The domains of the indices that consist of just this variable.
    std::size_t uses = 1;
    const Node* range = nullptr;  ///< Unless it is inferred.
};

using ValueTest = std::function<bool(const Value&)>;

/// Whether a resolved expression can have a value that passes the test, as far as the declarations show. The test must
/// treat all numbers alike.
bool can_be(const Node& node, const ValueTest& test, const Model& model, const std::vector<Variable>& variables);
inline bool is_name(const Value& value) { return value.name.has_value(); }
inline bool is_number(const Value& value) { return !value.name; }

}  // namespace recount::language
