#pragma once

// Builds sets with their constant parts folded away, so that the guard of an instance is as plain as if it had been
// written by hand.

#include <map>

#include "model/model.hpp"

namespace recount::language {

const SetPtr& truth(bool value);
/// Whether the set is `true` or `false` by its form, as `value` says.
bool is_truth(const SetPtr& set, bool value);
/// Whether the set is everything or nothing, if a look at its comparisons shows that: `2*a = 1`, `a >= 2 & a + b <= 1`.
std::optional<bool> constant_value(const SetExpr& set);

/// `values` are in order, and may be none or all.
SetPtr value_in(const Model& model, VariableId variable, std::vector<ValueId> values);
SetPtr folded_negation(const Model& model, const SetPtr& set);
/// A sorted superset of the values of `variable` in the set; nothing if the set's form does not restrict them.
/// Adds to `visited` the number of parts and values that it has gone through.
std::optional<std::vector<ValueId>> possible_values(const SetExpr& set, VariableId variable, std::size_t& visited,
                                                    bool through_names = true);

/// An intersection or a union. The tests of one shared variable become one test.
class Joiner {
public:
    Joiner(const Model& model, bool intersection) : model_(model), intersection_(intersection) {}

    /// Returns false once no further part can matter.
    bool add(const SetPtr& part);
    SetPtr result();
    /// How many operands the result will have.
    [[nodiscard]] std::size_t parts() const { return decided_ || parts_.size() == 1 ? 0 : parts_.size(); }
    /// Whether one part decides the result by itself, or all parts are neutral.
    [[nodiscard]] bool is_trivial() const { return has_deciding_part_ || parts_.empty(); }

private:
    struct Test {
        std::size_t place = 0;
        std::vector<ValueId> values;
    };

    const Model& model_;
    bool intersection_;
    bool decided_ = false;
    bool has_deciding_part_ = false;
    std::vector<SetPtr> parts_;
    std::map<VariableId, Test> tests_;
};

}  // namespace recount::language
