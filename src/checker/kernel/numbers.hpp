#pragma once

// Arithmetic that never wraps, and sets of sizes.

#include <algorithm>
#include <map>
#include <numeric>

#include "certificate/certificate.hpp"

namespace recount::checker {

/// Holds the product of two counts.
__extension__ using Wide = __int128;
/// Stands for infinity. Every finite Wide is kept below it.
inline constexpr Wide endless = Wide{1} << 124;

inline Wide finite(Wide number) {
    if (number >= endless || number <= -endless) throw Beyond("a sum does not fit in 124 bits");
    return number;
}

inline Wide widened(Count end) { return end == unbounded ? endless : end == -unbounded ? -endless : end; }

inline Count narrowed(Wide number) {
    if (number >= unbounded || number <= -unbounded) throw Beyond("a count does not fit in 63 bits");
    return static_cast<Count>(number);
}

/// An infinite end of an interval stays where it is.
inline Count moved(Count end, Wide by) { return end == unbounded || end == -unbounded ? end : narrowed(end + by); }

inline bool lies_in(Wide sum, Interval range) { return widened(range.low) <= sum && sum <= widened(range.high); }

/// Whether a `sum` holds the configurations in which its terms add up to `total`.
inline bool admits(const Set& sum, Wide total) {
    return lies_in(sum.modulus == 0 ? total : (total % sum.modulus + sum.modulus) % sum.modulus, sum.range);
}

/// The union of any intervals of sizes.
inline Sizes merged(Sizes parts) {
    std::ranges::sort(parts);
    Sizes result;
    for (const Interval part : parts) {
        require(0 <= part.low && part.low <= part.high && part.low < unbounded, "an interval of sizes is empty");
        if (result.empty() || part.low - 1 > result.back().high) result.push_back(part);
        result.back().high = std::max(result.back().high, part.high);
    }
    return result;
}

inline Sizes common(const Sizes& a, const Sizes& b) {
    Sizes result;
    for (std::size_t i = 0, j = 0; i < a.size() && j < b.size(); ++(a[i].high < b[j].high ? i : j)) {
        const Interval part{std::max(a[i].low, b[j].low), std::min(a[i].high, b[j].high)};
        if (part.low <= part.high) result.push_back(part);
    }
    return result;
}

inline std::size_t agent_states(const Model& model) { return model.states.size() - model.counters.size(); }

inline Count size_of(const Model& model, const Point& point) {
    return narrowed(std::accumulate(point.agents.begin(), point.agents.end() - std::ssize(model.counters), Wide{0}));
}

/// What the moves add to a sum. A state that `weights` lacks has the weight 0.
inline Wide rise_of(const std::vector<Move>& moves, std::map<Id, Wide>& weights) {
    Wide total = 0;
    for (const auto& [from, to, count] : moves) total = finite(total + finite((weights[to] - weights[from]) * count));
    return total;
}

}  // namespace recount::checker
