// Concludes: a sum has this largest value in what the start reaches; or it has none.
//
// The run, which is checked by itself, attains the value. That no run attains more is shown by arithmetic, by an upper
// bound of all that is reached, or by a conserved sum that is at least the sum in question and is bounded at the start.
// A sum has no largest value if the start is empty, if a lasso raises it for ever, or if it is unbounded in a lower
// bound.
#pragma once

#include "checker/rules/context.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {

/// The terms of the sum in a query for a maximum.
const std::vector<Term>& objective_of(const Context& context);

/// `runs` are all runs from the start.
void check_maximum(Context& context, const Subquery& runs);

}  // namespace recount::checker
