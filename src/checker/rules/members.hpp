// Concludes: a set has just these sizes; it is finite, or infinite; or a sum is unbounded in it.
//
// What a set lacks is shown by an upper bound of it. What it has is shown by sets that lie in a lower bound: the
// samples of the evidence, or without any the whole of that bound.
#pragma once

#include "checker/rules/context.hpp"

namespace recount::checker {

/// The set is known to have no sizes but the `possible` ones.
void check_sizes(Context& context, Id set, const Evidence& evidence, const Sizes& claimed, const Sizes& possible);

void check_finiteness(Context& context, Id set, const Evidence& evidence, bool claimed_finite);

/// Whether the evidence shows that the sum has no bound in the set.
bool is_unbounded_in(Context& context, Id set, const Evidence& evidence, const std::vector<Term>& sum);

}  // namespace recount::checker
