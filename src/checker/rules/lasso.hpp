// Concludes: a sum is unbounded in what a source reaches.
//
// For every n, the lasso's start plus n times its supply lies in the source, and can take the stem and then the loop n
// times. One round uses up one supply, and adds the gain: the supply plus the loop's effect. So with j rounds to come
// and i rounds done, the counts are those of the first round, plus j times the supply, plus i times the gain.
//
// The loop is replayed twice: once with any multiple of the supply added, and once with any multiple of the gain. No
// test may depend on the multiple. A sum that stays on one side of a bound along each of two rays does so on all their
// combinations, so every round is possible. The gain raises the sum, which therefore has no bound.
#pragma once

#include "checker/kernel/system.hpp"

namespace recount::checker {

void check_lasso(const System& system, Id source, const Lasso& lasso, const WeightedSum& sum, const Poll& poll);

}  // namespace recount::checker
