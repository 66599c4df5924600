// Equations may have a solution in fractions and none in whole numbers, as 2x = 2y + 1 has. Splitting on one unknown
// after another then never ends. But some sum with whole coefficients, here x - y, has the same fractional value in
// every solution, and one split on it ends both cases (Dillig, Dillig and Aiken, CAV 2009).
#pragma once

#include "encodings/refute/relaxation.hpp"

namespace recount::smt::refuting {

/// A split on a sum that is no whole number at the point, and whose value follows from those that the `fixed` sums
/// have there; nothing if there is none.
std::optional<Comparison> split_off_lattice(const std::vector<const Summands*>& fixed, const RationalPoint& point,
                                            const Budget& budget);

}  // namespace recount::smt::refuting
