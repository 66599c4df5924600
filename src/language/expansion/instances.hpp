#pragma once

// The instances of a rule or a quantifier. Trying every tuple of values would take N * N steps for the N instances of
// `a[i] -> a[j] if j = i + 1`. So before a variable runs through its range, the comparisons that are linear in it are
// solved for it. That only leaves out values which make the condition false; the caller still tests the others.

#include <functional>

#include "language/expansion/evaluator.hpp"

namespace recount::language {

struct Loop {
    std::uint32_t variable = 0;
    const Node* range = nullptr;  ///< It may use the variables of earlier loops. If it is null, `values` are taken.
    Range values;
};

class Instances {
public:
    /// The instances in which `condition`, which may be null, can evaluate to `wanted`.
    Instances(Evaluator& evaluator, std::vector<Loop> loops, const Node* condition, bool wanted = true)
        : evaluator_(evaluator), loops_(std::move(loops)), condition_(condition), wanted_(wanted) {}

    /// How many instances would be tried, or some number above `most`. The innermost loop is not run.
    std::size_t count(std::size_t most) { return count(0, most); }
    /// Binds the variables to each instance in turn, until `visit` returns false.
    void for_each(const std::function<bool()>& visit) { for_each(0, visit); }

private:
    std::size_t count(std::size_t level, std::size_t most);
    bool for_each(std::size_t level, const std::function<bool()>& visit);
    bool each_value(const Loop& loop, const std::vector<Range>& ranges, const std::function<bool()>& visit);
    std::vector<Range> candidates(const Loop& loop);
    std::vector<Interval> candidates(const Node& condition, bool wanted, Value& unknown, Interval within);

    Evaluator& evaluator_;
    std::vector<Loop> loops_;
    const Node* condition_;
    bool wanted_;
};

/// The x for which slope * x + offset lies in `range`, which may begin at `-unbounded`.
Interval preimage(Count slope, Count offset, Interval range);

/// Solves a comparison for `unknown`, which is a cell of the evaluator: the values in `within`, in order, for which it
/// evaluates to `wanted`. Nothing if the comparison is not linear in `unknown`, or reads another unbound value.
std::optional<std::vector<Interval>> solutions(const Evaluator& evaluator, const Node& comparison, bool wanted,
                                               Value& unknown, Interval within);

}  // namespace recount::language
