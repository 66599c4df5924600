// The sets that are built from nothing: boxes, thresholds, and a node from its children.

#include <algorithm>
#include <cassert>
#include <map>
#include <ranges>

#include "sets/counting_set.hpp"

namespace recount::sets {
namespace {

/// Builds "sum >= threshold" one variable at a time. Many thresholds give the same node, and they form an interval
/// (Abío et al., "A new look at BDDs for pseudo-Boolean constraints", 2012). Knowing it lets the loop over a
/// variable's values jump from one edge to the next.
class ThresholdBuilder {
public:
    struct Built {
        Ref node;
        Value least;  ///< The node serves every threshold from `least` to `most`.
        Value most;
    };

    ThresholdBuilder(Store& store, const std::vector<std::pair<Level, Value>>& terms)
        : store_(store), terms_(terms), built_(terms.size()) {}

    Built build(std::size_t index, Value threshold) {
        if (threshold <= 0) return {everything, -infinity, 0};
        if (index == terms_.size()) return {nothing, 1, infinity};
        const auto known = built_[index].lower_bound(threshold);
        if (known != built_[index].end() && known->second.least <= threshold) return known->second;

        const auto [level, factor] = terms_[index];
        Built result{nothing, 1, infinity};
        const std::size_t mark = store_.mark();
        for (Value value = 0;;) {
            store_.spend(1);
            const Built rest = build(index + 1, threshold - factor * value);
            store_.push(mark, value, rest.node);
            if (rest.most != infinity) result.most = std::min(result.most, rest.most + factor * value);
            if (rest.node == everything) break;
            const Value last = (threshold - rest.least) / factor;
            result.least = std::max(result.least, rest.least + factor * last);
            value = last + 1;
        }
        result.node = store_.finish(level, mark);
        built_[index].emplace(result.most, result);
        return result;
    }

private:
    Store& store_;
    const std::vector<std::pair<Level, Value>>& terms_;
    std::vector<std::map<Value, Built>> built_;
};

}  // namespace

CountingSet branch(Level level, const std::vector<std::pair<Value, CountingSet>>& parts) {
    assert(!parts.empty() && parts.front().first == 0);
    Store& store = parts.front().second.store();
    store.begin_operation();
    for (const auto& [from, part] : parts) store.push(0, from, part.ref());
    return {store, store.finish(level, 0)};
}

CountingSet box(Store& store, const std::vector<std::pair<Level, Range>>& ranges) {
    assert(std::ranges::is_sorted(ranges, {}, &std::pair<Level, Range>::first));
    store.begin_operation();
    Ref rest = everything;
    for (const auto& [level, range] : std::views::reverse(ranges)) {
        if (range.low > range.high) return {store, nothing};
        if (range.low > 0) store.push(0, 0, nothing);
        store.push(0, range.low, rest);
        if (range.high != infinity) store.push(0, checked_sum(range.high, 1), nothing);
        rest = store.finish(level, 0);
    }
    return {store, rest};
}

CountingSet at_least(Store& store, const std::vector<std::pair<Level, Value>>& coefficients, Value threshold) {
    constexpr Value largest = infinity / 4;
    const auto too_large = [](const auto& term) { return term.second > largest; };
    if (threshold > largest || std::ranges::any_of(coefficients, too_large)) {
        throw Overflow("a constant does not fit in 61 bits");
    }
    store.begin_operation();
    return {store, ThresholdBuilder(store, coefficients).build(0, threshold).node};
}

}  // namespace recount::sets
