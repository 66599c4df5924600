#pragma once

// The values of expressions in one instance of a rule or a quantifier.

#include "language/quota.hpp"
#include "language/syntax/node.hpp"

namespace recount::language {

/// A comparison holds if its left side minus its right lies in `accepted`; with `negated`, if it does not.
struct Comparator {
    Interval accepted;
    bool negated = false;

    static Comparator of(const Node& comparison);
};

class Evaluator {
public:
    Evaluator(const Source& source, const Model& model, const std::vector<Variable>& variables)
        : bound(variables.size()), source_(source), model_(model), variables_(variables) {}

    /// The variables that have a value in this instance.
    std::vector<std::optional<Value>> bound;
    /// The values that this instance assumes for shared variables.
    std::vector<std::pair<VariableId, Value>> assumed;

    /// The node must not count agents, and all that it reads must have a value.
    [[nodiscard]] Value value(const Node& node) const;
    [[nodiscard]] Count number(const Node& node) const;
    [[nodiscard]] bool holds(const Node& comparison) const;
    [[nodiscard]] Range range(const Node& node) const;
    /// Where the value of a variable or a shared variable is kept; null if it has none.
    [[nodiscard]] const Value* cell(const Node& node) const;
    /// Adds the shared variables that the node reads, and that have no value.
    void add_open(const Node& node, std::vector<VariableId>& open) const;

    /// The id of a state or shared variable that is no pattern.
    [[nodiscard]] std::uint32_t member(const Node& node) const;
    /// The ids that a pattern matches.
    [[nodiscard]] std::vector<std::uint32_t> members(const Node& node) const;
    /// The position of a value that `node` gives to a shared variable.
    [[nodiscard]] ValueId stored(const Node& node, VariableId variable, const Value& value) const;

    /// Sums and products that stay within the limit on numbers.
    [[nodiscard]] Count plus(const Node& node, Count a, Count b) const;
    [[nodiscard]] Count times(const Node& node, Count a, Count b) const;

    /// Counts `count` things of `each` units, and fails if the quota has no room for them.
    void spend(const Node& node, Quota& quota, std::size_t count, std::size_t each = 1) const {
        if (!quota.take(count, each)) fail(node, quota.refusal());
    }

    /// ", where i = 1, x = 0", or nothing if this instance has no values.
    [[nodiscard]] std::string where() const;
    /// The message is followed by the values of this instance.
    [[noreturn]] void fail(const Node& node, const std::string& message) const;
    [[nodiscard]] const Model& model() const { return model_; }

private:
    [[nodiscard]] Count power(const Node& node, Count base, Count exponent) const;
    [[nodiscard]] std::uint32_t position(const Node& node, std::size_t index, const Value& value) const;

    const Source& source_;
    const Model& model_;
    const std::vector<Variable>& variables_;
};

/// Rounds down. `b` must not be 0.
Count floor_divide(Count a, Count b);
/// From 0 to |b| - 1.
Count modulo(Count a, Count b);

}  // namespace recount::language
