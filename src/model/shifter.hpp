#pragma once

// Adds a change to the counts of all members of a set. `a >= 2`, shifted by one agent in a, is `a >= 3`.

#include <map>

#include "model/set_expr.hpp"

namespace recount {

/// Makes what `shifted` in rule.hpp describes. A part that the change leaves as it is stays shared with the original,
/// and a named set is shifted once, however many of the sets use it.
class Shifter {
public:
    explicit Shifter(Weights change) : change_(std::move(change)) {}

    /// Throws LimitReached if a bound does not fit in a count.
    SetPtr of(const SetPtr& set);

    [[nodiscard]] const Weights& change() const { return change_; }
    /// The parts that it has looked at so far, and the terms that it has copied, as `limits::expanded_terms` counts
    /// them.
    [[nodiscard]] std::size_t terms() const { return terms_; }

private:
    /// Each of these returns null if the form stays as it is.
    SetPtr changed(const Cube& cube);
    SetPtr changed(const Sum& sum);
    SetPtr changed(const Linear& form);
    SetPtr changed(const Not& form);
    SetPtr changed(const Junction& form);
    SetPtr changed(const Named& form);

    Weights change_;
    std::map<SetPtr, SetPtr> named_;  ///< The keys own their sets, so that no other set can get the same address.
    std::size_t terms_ = 0;
};

}  // namespace recount
