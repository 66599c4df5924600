#include "language/expansion/instances.hpp"

#include <utility>

namespace recount::language {
namespace {

constexpr int not_linear = 2;

/// 0 if the value of the node is known, 1 if it is linear in the unknown.
int degree(const Evaluator& evaluator, const Node& node, const Value& unknown) {
    if (node.op == Op::variable || node.op == Op::shared) {
        const Value* cell = evaluator.cell(node);
        return cell == nullptr ? not_linear : cell == &unknown ? 1 : 0;
    }
    int result = 0;
    for (const Node& operand : node.operands) {
        const int next = degree(evaluator, operand, unknown);
        result = std::min(not_linear, node.op == Op::product ? result + next : std::max(result, next));
    }
    const bool linear =
        node.op == Op::comparison || node.op == Op::sum || node.op == Op::minus || node.op == Op::product;
    return result == 0 || linear ? result : not_linear;
}

}  // namespace

Interval preimage(Count slope, Count offset, Interval range) {
    if (slope < 0) return preimage(-slope, -offset, {-range.high, -range.low});
    if (slope == 0) return range.contains(offset) ? Interval{-unbounded, unbounded} : Interval{0, -1};
    return {range.low == -unbounded ? -unbounded : -floor_divide(offset - range.low, slope),
            range.bounded() ? floor_divide(range.high - offset, slope) : unbounded};
}

std::optional<std::vector<Interval>> solutions(const Evaluator& evaluator, const Node& comparison, bool wanted,
                                               Value& unknown, Interval within) {
    const int kind = comparison.counts ? not_linear : degree(evaluator, comparison, unknown);
    if (kind == not_linear) return std::nullopt;
    if (kind == 0) return evaluator.holds(comparison) == wanted ? std::vector{within} : std::vector<Interval>{};
    const auto difference_at = [&](Count value) {
        unknown = {value};
        return evaluator.number(comparison.operands.front()) - evaluator.number(comparison.operands.back());
    };
    const Count offset = difference_at(within.low);
    const Count slope = within.low == within.high ? 0 : difference_at(within.low + 1) - offset;
    const auto [accepted, negated] = Comparator::of(comparison);
    Interval found = preimage(slope, offset, accepted) & Interval{0, within.high - within.low};
    found = found.empty() ? Interval{within.low, within.low - 1}
                          : Interval{within.low + found.low, within.low + found.high};
    return merged(wanted != negated
                      ? std::vector{found}
                      : std::vector<Interval>{{within.low, found.low - 1}, {found.high + 1, within.high}});
}

std::vector<Interval> Instances::candidates(const Node& condition, bool wanted, Value& unknown, Interval within) {
    if (condition.op == Op::negation) return candidates(condition.operands.front(), !wanted, unknown, within);
    if (condition.op == Op::comparison && !condition.reads) {
        try {
            return solutions(evaluator_, condition, wanted, unknown, within).value_or(std::vector{within});
        } catch (const InputError&) {
            return {within};  // The error counts only if an instance really gets that far.
        }
    }
    if (condition.op != Op::all && condition.op != Op::any) return {within};
    const bool meet = (condition.op == Op::all) == wanted;
    std::vector<Interval> result = meet ? std::vector{within} : std::vector<Interval>{};
    for (const Node& operand : condition.operands) {
        if (meet && result.empty()) break;
        const std::vector<Interval> earlier = meet ? std::exchange(result, {}) : std::vector{within};
        for (const Interval part : candidates(operand, wanted, unknown, within)) {
            for (const Interval kept : restricted(earlier, part)) result.push_back(kept);
        }
    }
    return merged(std::move(result));
}

std::vector<Range> Instances::candidates(const Loop& loop) {
    const Range whole = loop.range != nullptr ? evaluator_.range(*loop.range) : loop.values;
    if (condition_ == nullptr || whole.numbers.empty()) return {whole};
    std::optional<Value>& cell = evaluator_.bound[loop.variable];
    std::vector<Range> ranges;
    for (const Interval part : candidates(*condition_, wanted_, cell.emplace(), whole.numbers))
        ranges.push_back({part});
    cell.reset();
    return ranges;
}

bool Instances::each_value(const Loop& loop, const std::vector<Range>& ranges, const std::function<bool()>& visit) {
    bool going = true;
    for (const Range& range : ranges) {
        for (Count i = 0; going && i < range.size(); ++i) {
            evaluator_.bound[loop.variable] = range[i];
            going = visit();
        }
    }
    evaluator_.bound[loop.variable].reset();
    return going;
}

std::size_t Instances::count(std::size_t level, std::size_t most) {
    if (level == loops_.size()) return 1;
    const std::vector<Range> ranges = candidates(loops_[level]);
    std::size_t total = 0;
    for (const Range& range : ranges) total += static_cast<std::size_t>(range.size());
    if (level + 1 < loops_.size() && total <= most) {
        total = 0;
        each_value(loops_[level], ranges, [&] { return (total += count(level + 1, most - total)) <= most; });
    }
    return std::max<std::size_t>(total, 1);  // A branch without instances takes time too.
}

bool Instances::for_each(std::size_t level, const std::function<bool()>& visit) {
    if (level == loops_.size()) return visit();
    return each_value(loops_[level], candidates(loops_[level]), [&] { return for_each(level + 1, visit); });
}

}  // namespace recount::language
