// Arithmetic that never wraps, and sets of sizes.
#pragma once

#include <algorithm>
#include <map>
#include <numeric>

#include "checker/kernel/basics.hpp"

namespace recount::checker {

/// Holds the product of two counts.
__extension__ using Wide = __int128;
/// Stands for infinity. Every finite Wide is kept below it.
inline constexpr Wide endless = Wide{1} << 124;

inline Wide finite(Wide number) {
    if (number >= endless || number <= -endless) throw Beyond("a sum does not fit in 124 bits");
    return number;
}

/// An end of an interval. An infinite end becomes `endless` or `-endless`.
inline Wide widened(Count end) {
    if (end == unbounded) return endless;
    return end == -unbounded ? -endless : end;
}

inline Count as_count(Wide number) {
    if (number >= unbounded || number <= -unbounded) throw Beyond("a count does not fit in 63 bits");
    return static_cast<Count>(number);
}

/// An infinite end of an interval stays where it is.
inline Count moved(Count end, Wide by) { return end == unbounded || end == -unbounded ? end : as_count(end + by); }

/// The remainder from 0 to `modulus` - 1.
inline Wide remainder_of(Wide number, Count modulus) { return (number % modulus + modulus) % modulus; }

inline bool lies_in(Wide sum, Interval range) { return widened(range.low) <= sum && sum <= widened(range.high); }

/// Whether a `sum` holds the configurations in which its terms add up to `total`.
inline bool admits(const Set& sum, Wide total) {
    return lies_in(sum.modulus == 0 ? total : remainder_of(total, sum.modulus), sum.range);
}

/// The union of any intervals of sizes.
inline Sizes united_sizes(Sizes parts) {
    std::ranges::sort(parts);
    Sizes result;
    for (const Interval part : parts) {
        require(0 <= part.low && part.low <= part.high && part.low < unbounded, "an interval of sizes is empty");
        if (result.empty() || part.low - 1 > result.back().high) result.push_back(part);
        result.back().high = std::max(result.back().high, part.high);
    }
    return result;
}

inline Sizes common_sizes(const Sizes& a, const Sizes& b) {
    Sizes result;
    for (std::size_t i = 0, j = 0; i < a.size() && j < b.size();) {
        const Interval part{std::max(a[i].low, b[j].low), std::min(a[i].high, b[j].high)};
        if (!part.empty()) result.push_back(part);
        if (a[i].high < b[j].high) {
            ++i;
        } else {
            ++j;
        }
    }
    return result;
}

/// The number of states proper. The counts after them are counters.
inline std::size_t agent_states(const Model& model) { return model.states.size() - model.counters.size(); }

inline Count size_of(const Model& model, const Configuration& configuration) {
    const std::vector<Count>& counts = configuration.agents;
    return as_count(std::accumulate(counts.begin(), counts.end() - std::ssize(model.counters), Wide{0}));
}

/// A weighted sum of counts.
class WeightedSum {
public:
    /// The terms must be for different counts of the model.
    WeightedSum(const Model& model, const std::vector<Term>& terms) {
        for (const auto [state, weight] : terms) {
            require(state < model.states.size() && weights_.emplace(state, weight).second,
                    "a sum names a count twice, or one that the model lacks");
        }
    }

    /// The outside, where agents come from and go to, has the weight 0.
    [[nodiscard]] Wide weight(std::optional<StateId> state) const {
        const auto entry = state ? weights_.find(*state) : weights_.end();
        return entry == weights_.end() ? 0 : entry->second;
    }

    [[nodiscard]] Wide value(const std::vector<Count>& counts) const {
        Wide total = 0;
        for (const auto& [state, weight] : weights_) total = finite(total + finite(Wide{weight} * counts[state]));
        return total;
    }

    /// What the moves add to the sum.
    [[nodiscard]] Wide rise(const std::vector<Move>& moves) const {
        Wide total = 0;
        for (const auto& [from, to, count] : moves) total = finite(total + finite((weight(to) - weight(from)) * count));
        return total;
    }

private:
    std::map<StateId, Count> weights_;
};

}  // namespace recount::checker
