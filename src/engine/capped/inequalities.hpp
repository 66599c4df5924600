#pragma once

#include "engine/diagrams/layout.hpp"
#include "support/budget.hpp"

namespace recount::engine {

/// Sums that no rule lowers and that have a least value in the start, each as the equation for that value. Those that
/// the start fixes are left to the equations of the cases. `first` is a non-empty superset of the start.
std::vector<Equation> inequalities_of(const Layout& layout, const SetPtr& start, const CountingSet& first,
                                      const std::vector<bool>& is_large, const Budget& budget);

}  // namespace recount::engine
