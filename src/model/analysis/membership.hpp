#pragma once

// Sets without post* or pre*, asked about single configurations.

#include "model/set_expr.hpp"
#include "support/budget.hpp"

namespace recount {

/// Throws LimitReached if it is no count.
Count value_of(const Weights& sum, const Configuration& configuration);

bool contains(const SetExpr& set, const Configuration& configuration);

/// The least k from 0 to `most` for which `from`, with k times `effect` added to its counts, is in `set`. No count may
/// become negative on the way. The time does not depend on `most`, unless the set tests a remainder; the budget is
/// polled then.
std::optional<Count> first_member(const SetExpr& set, const Configuration& from, const Weights& effect, Count most,
                                  const Budget& budget = {});

/// Whether each atom of the set keeps its truth however many times `ray` is added to the counts of `from`.
bool is_steady(const SetExpr& set, const Configuration& from, const Weights& ray);

}  // namespace recount
