// Concludes: a formula of linear integer arithmetic has no solution.
//
// A refutation is a tree of cases. An inner node splits on a comparison `t >= k` with whole coefficients. Every
// solution has `t >= k` or `t <= k - 1`, so the two cases leave no gap. In each case some comparisons are *known*:
// those of the splits on the way, and those that the formula then forces. A conjunction forces its operands, and a
// disjunction forces an operand once the known comparisons make all its others false.
//
// A leaf shows that its case has no solution. Either the known comparisons make the formula false; or multiples of some
// of them, none negative, add up to `0 >= k` for a positive k (Farkas). This is close to the VIPR format of integer
// programming (Cheung, Gleixner and Steffy, IPCO 2017).
#pragma once

#include "checker/kernel/numbers.hpp"

namespace recount::checker {

void check_refutation(const Formula& formula, const Refutation& refutation, const Poll& poll);

}  // namespace recount::checker
