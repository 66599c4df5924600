#pragma once

#include <algorithm>
#include <vector>

#include "certificate/vocabulary.hpp"
#include "support/errors.hpp"

namespace recount {

/// The sum of two finite counts. Throws LimitReached rather than wrap.
inline Count checked_add(Count a, Count b) {
    Count sum = 0;
    if (__builtin_add_overflow(a, b, &sum) || sum == unbounded) {
        throw LimitReached("a count does not fit in 63 bits");
    }
    return sum;
}

inline Count checked_multiply(Count a, Count b) {
    Count product = 0;
    if (__builtin_mul_overflow(a, b, &product) || product == unbounded) {
        throw LimitReached("a count does not fit in 63 bits");
    }
    return product;
}

/// Sums and products of naturals that stop at `unbounded`.
inline Count capped_sum(Count a, Count b) { return a > unbounded - b ? unbounded : a + b; }
inline Count capped_product(Count a, Count b) { return __builtin_mul_overflow(a, b, &a) ? unbounded : a; }
inline Count divided_up(Count a, Count b) { return a <= 0 ? 0 : (a - 1) / b + 1; }

inline Interval operator&(Interval a, Interval b) { return {std::max(a.low, b.low), std::min(a.high, b.high)}; }

/// Every sum of a member of `a` and a member of `b`.
inline Interval operator+(Interval a, Interval b) {
    return {checked_add(a.low, b.low), a.bounded() && b.bounded() ? checked_add(a.high, b.high) : unbounded};
}

/// The union of any intervals.
Sizes merged(std::vector<Interval> intervals);
Sizes complement(const Sizes& sizes);
Sizes restricted(const Sizes& sizes, Interval range);
inline bool is_finite(const Sizes& sizes) { return sizes.empty() || sizes.back().bounded(); }

}  // namespace recount
