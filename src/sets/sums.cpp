// A walk down the diagram that carries the sum so far. The longest and the shortest path below a node tell when the
// outcome is settled, which is also what ends the walk along an unbounded edge.

#include "sets/sums.hpp"

#include <boost/container_hash/hash.hpp>
#include <unordered_map>

namespace recount::sets {
namespace {

bool is_infinite(Value value) { return value == infinity || value == -infinity; }

Value extended_sum(Value a, Value b) { return is_infinite(a) ? a : is_infinite(b) ? b : checked_sum(a, b); }

Value extended_product(Value factor, Value value) {
    if (value == infinity) return factor > 0 ? infinity : -infinity;
    Value product = 0;
    if (__builtin_mul_overflow(factor, value, &product) || product == infinity || product <= -infinity) {
        throw Overflow("a sum does not fit in 63 bits");
    }
    return product;
}

/// The values of `rest + factor * x` for x in `values`.
Range plus_multiples(Range rest, Value factor, Range values) {
    if (factor == 0) return rest;
    const auto [least, most] =
        std::minmax({extended_product(factor, values.low), extended_product(factor, values.high)});
    return {extended_sum(rest.low, least), extended_sum(rest.high, most)};
}

class SumWalk {
public:
    SumWalk(Store& store, const Coefficients& terms, Range wanted, Value modulus)
        : store_(store), terms_(terms), wanted_(wanted), modulus_(modulus) {}

    /// The range of the sum of the terms from `index` on, over the members of `node`.
    Range range(Ref node, std::size_t index) {
        if (index == terms_.size()) return {0, 0};
        if (const auto known = ranges_.find({node, index, 0}); known != ranges_.end()) return known->second;
        const auto [level, factor, next] = top(node, index);
        const Branches edges(store_, node, level);
        store_.spend(std::uint64_t{4} * edges.size());
        Range all{infinity, -infinity};
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            if (edges.child(i) == nothing) continue;
            const Range part = plus_multiples(range(edges.child(i), next), factor, edges.range(i));
            all = {std::min(all.low, part.low), std::max(all.high, part.high)};
        }
        return ranges_[{node, index, 0}] = all;
    }

    Ref members(Ref node, std::size_t index, Value sum) {
        if (node == nothing) return nothing;
        if (modulus_ != 0) sum = remainder(sum);
        if (const Ref result = settled(node, plus_multiples(range(node, index), 1, {sum, sum})); result != no_ref)
            return result;
        if (const auto known = members_.find({node, index, sum}); known != members_.end()) return known->second;
        const auto [level, factor, next] = top(node, index);
        const Branches edges(store_, node, level);
        const std::size_t mark = store_.mark();
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            if (factor == 0 || edges.child(i) == nothing) {
                store_.push(mark, edges.low(i), members(edges.child(i), next, sum));
            } else {
                push_edge(mark, edges.child(i), edges.range(i), factor, next, sum);
            }
        }
        return members_[{node, index, sum}] = store_.finish(level, mark);
    }

private:
    using Key = std::tuple<Ref, std::size_t, Value>;

    /// The next level, its coefficient, and the first term below it.
    [[nodiscard]] std::tuple<Level, Value, std::size_t> top(Ref node, std::size_t index) const {
        const auto [level, factor] = terms_[index];
        if (store_.level(node) < level) return {store_.level(node), 0, index};
        return {level, factor, index + 1};
    }

    [[nodiscard]] Value remainder(Value sum) const { return (sum % modulus_ + modulus_) % modulus_; }

    /// What is left of a node whose members have these sums, or `no_ref` if that depends on the member.
    [[nodiscard]] Ref settled(Ref node, Range sums) const {
        if (modulus_ != 0)
            return sums.low != sums.high ? no_ref : wanted_.contains(remainder(sums.low)) ? node : nothing;
        return (sums & wanted_) == sums ? node : (sums & wanted_).empty() ? nothing : no_ref;
    }

    void push_edge(std::size_t mark, Ref child, Range values, Value factor, std::size_t next, Value sum) {
        const Range rest = plus_multiples(range(child, next), 1, {sum, sum});
        for (; !values.empty(); ++values.low) {
            store_.spend(4);
            const Ref result = settled(child, plus_multiples(rest, factor, values));
            if (result != no_ref) return store_.push(mark, values.low, result);
            if (values.high == infinity && (modulus_ != 0 || is_infinite(factor > 0 ? rest.low : rest.high))) {
                throw NotCounting();
            }
            store_.push(mark, values.low, members(child, next, checked_sum(sum, extended_product(factor, values.low))));
            // A stretch of values that settle the outcome alike is skipped, in strides that double.
            for (Value stride = 1; stride <= values.high - values.low && stride < infinity / 4; stride *= 2) {
                const Range stretch{values.low, values.low + stride};
                if (settled(child, plus_multiples(rest, factor, stretch)) == no_ref) break;
                values.low = stretch.high;
            }
        }
    }

    Store& store_;
    const Coefficients& terms_;
    Range wanted_;
    Value modulus_;
    std::unordered_map<Key, Range, boost::hash<Key>> ranges_;
    std::unordered_map<Key, Ref, boost::hash<Key>> members_;
};

}  // namespace

Range sum_range(const CountingSet& set, const Coefficients& coefficients) {
    return SumWalk(set.store(), coefficients, {}, 0).range(set.ref(), 0);
}

CountingSet with_sum_in(const CountingSet& set, const Coefficients& coefficients, Range range, Value modulus) {
    set.store().begin_operation();
    return {set.store(), SumWalk(set.store(), coefficients, range, modulus).members(set.ref(), 0, 0)};
}

}  // namespace recount::sets
