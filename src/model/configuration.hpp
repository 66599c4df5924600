#pragma once

// Arithmetic on weighted sums of counts.

#include <vector>

#include "model/count.hpp"

namespace recount {

/// Sorts any terms, adds up those of one state, and drops the zeros.
Weights collected(std::vector<Term> terms);

/// The terms, divided by the greatest common divisor of their coefficients.
Weights primitive(Weights terms);

Weights negated(Weights terms);
/// `a * left + b * right`. Throws LimitReached if a coefficient is no count.
Weights combination(Count a, Weights left, Count b, const Weights& right);
/// 0 if the state has none.
Count coefficient_of(const Weights& terms, StateId state);

/// What an effect adds to a weighted sum. Throws LimitReached if that is no count.
Count dot_product(const Weights& sum, const Weights& effect);

}  // namespace recount
