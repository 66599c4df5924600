#pragma once

// Takes the quotients out of a condition on counts. `a > b / 2` becomes `2*a - b >= 1`.
//
// Let q be L / d, rounded down, with d > 0, and let the condition say that c*q + R lies in low..high. If r is the
// remainder of L, then d*q = L - r. So where L % d = r, the condition says that c*(L - r) + d*R lies in
// d*low..d*high + d - 1, and one such case for each r gives the whole set.
//
// If c is 1 or -1, no cases are needed. With r = 0 for c = 1, and r = d - 1 for c = -1, the new sum exceeds the exact
// multiple d*(c*q + R) by at most d - 1, whatever the true remainder is, and the new range allows for just that.
//
// All this holds for the remainder of c*q + R by m as well, with d*m as the new modulus. Each step removes one
// quotient, so those in L and R go in the same way.

#include <functional>

#include "language/expansion/evaluator.hpp"

namespace recount::language {

struct Quotient;

/// `terms + everyone * size + constant + quotients`.
struct CountForm {
    std::vector<Term> terms;
    Count everyone = 0;
    Count constant = 0;
    std::vector<Quotient> quotients;
};

/// `factor * (dividend / divisor)`, where the quotient is rounded down.
struct Quotient {
    Count factor = 1;
    CountForm dividend;
    Count divisor = 1;  ///< Positive.
};

/// The form lies in `range`, which may begin at `-unbounded`. With a modulus, its remainder does, and the range is
/// one of remainders.
struct Constraint {
    CountForm form;
    Interval range;
    Count modulus = 0;
};

/// The set of a constraint. `plain` gives that of a constraint without quotients. Errors are reported at `comparison`.
SetPtr without_quotients(Constraint constraint, const Node& comparison, const Evaluator& evaluator,
                         const std::function<SetPtr(Constraint)>& plain);

}  // namespace recount::language
