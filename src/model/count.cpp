#include "model/count.hpp"

namespace recount {

Sizes merged(std::vector<Interval> intervals) {
    std::ranges::sort(intervals);
    Sizes result;
    for (const Interval next : intervals) {
        if (next.empty()) continue;
        if (!result.empty() && next.low - 1 <= result.back().high) {
            result.back().high = std::max(result.back().high, next.high);
        } else {
            result.push_back(next);
        }
    }
    return result;
}

Sizes complement(const Sizes& sizes) {
    Sizes gaps;
    Count from = 0;
    for (const Interval part : sizes) {
        if (part.low > from) gaps.push_back({from, part.low - 1});
        if (!part.bounded()) return gaps;
        from = part.high + 1;
    }
    gaps.push_back({from, unbounded});
    return gaps;
}

Sizes restricted(const Sizes& sizes, Interval range) {
    Sizes result;
    for (const Interval part : sizes) {
        if (!(part & range).empty()) result.push_back(part & range);
    }
    return result;
}

}  // namespace recount
