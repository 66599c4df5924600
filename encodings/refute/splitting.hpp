#pragma once

#include "encodings/refute/relaxation.hpp"

namespace recount::smt::refuting {

/// The comparison on which to split a case, given a solution of its linear program. Nothing if that point is a solution
/// of the formula in whole numbers.
std::optional<Comparison> choose_split(const IndexedFormula& indexed, const Case& known, const RationalPoint& point,
                                       const Budget& budget);

}  // namespace recount::smt::refuting
