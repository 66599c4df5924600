// If the point makes some forced disjunctions false, the split is on a comparison that many of them need. A threshold
// stands in the guards of many rules, so it comes before the number of firings of any one rule. Only a point that meets
// the whole formula is asked whether it is whole.

#include "encodings/refute/splitting.hpp"

#include "encodings/refute/lattice.hpp"

namespace recount::smt::refuting {
namespace {

using NodeKind = Formula::Node::Kind;

std::vector<bool> truth_at(const Formula& formula, const RationalPoint& point) {
    std::vector<bool> truth;
    const auto is_true = [&](std::uint32_t operand) { return bool{truth[operand]}; };
    for (const auto& [kind, comparison, operands] : formula.nodes) {
        if (kind == NodeKind::comparison) {
            truth.push_back(point.meets(comparison));
        } else {
            truth.push_back(kind == NodeKind::all ? std::ranges::all_of(operands, is_true)
                                                  : std::ranges::any_of(operands, is_true));
        }
    }
    return truth;
}

std::optional<Comparison> split_for_disjunctions(const Formula& formula, const Case& known,
                                                 const RationalPoint& point) {
    const std::vector<bool> truth = truth_at(formula, point);
    // A false disjunction has a share of 1 to give to its possible operands, and so on downwards. Where such shares are
    // equal, the comparison that stands in more disjunctions wins.
    std::vector<double> share(formula.nodes.size());
    std::vector<std::size_t> uses(formula.nodes.size());
    for (const auto& [node, cause] : known.choices()) {
        if (!truth[node]) share[node] = 1;
        for (const std::uint32_t operand : formula.nodes[node].operands) ++uses[operand];
    }
    std::optional<std::size_t> best;
    for (std::size_t id = formula.nodes.size(); id-- > 0;) {
        if (share[id] == 0) continue;
        const Formula::Node& node = formula.nodes[id];
        if (node.kind == NodeKind::comparison &&
            (!best || std::pair(share[id], uses[id]) > std::pair(share[*best], uses[*best])))
            best = id;
        std::vector<std::uint32_t> wanted = node.operands;
        std::erase_if(wanted, [&](std::uint32_t operand) { return truth[operand] || !known.is_possible(operand); });
        for (const std::uint32_t operand : wanted) share[operand] += share[id] / static_cast<double>(wanted.size());
    }
    return best ? std::optional(formula.nodes[*best].comparison) : std::nullopt;
}

/// The known equations come first, since they may have no whole solution at all. A sum that is bounded on both sides
/// can be split only so often, so those come next, also where the point lies on one of the bounds. Last come all the
/// comparisons that the point meets with equality.
std::optional<Comparison> split_for_integrality(const IndexedFormula& indexed, const Case& known,
                                                const RationalPoint& point, const Budget& budget) {
    if (point.denominator == 1) return std::nullopt;
    std::vector<const Summands*> equations;
    std::vector<const Summands*> on_one_of_two_bounds;
    std::vector<const Summands*> tight;
    std::optional<Comparison> between_bounds;
    for (const Fact* fact : known.facts()) {
        const Summands& sum = indexed.sum(fact->sum);
        const Fact* opposite = known.fact_about(fact->sum ^ 1);
        if (opposite != nullptr && opposite->least == -fact->least) {
            if (fact->sum % 2 == 0) equations.push_back(&sum);
        } else if (point.scaled_value(sum) == Wide{fact->least} * point.denominator) {
            (opposite != nullptr ? on_one_of_two_bounds : tight).push_back(&sum);
        } else if (opposite != nullptr && !between_bounds) {
            between_bounds = point.just_above(sum);
        }
    }
    std::ranges::stable_sort(equations, {}, &Summands::size);
    if (auto split = split_off_lattice(equations, point, budget)) return split;
    if (between_bounds) return between_bounds;
    equations.insert(equations.end(), on_one_of_two_bounds.begin(), on_one_of_two_bounds.end());
    if (auto split = split_off_lattice(equations, point, budget)) return split;
    tight.insert(tight.end(), equations.begin(), equations.end());
    std::ranges::stable_sort(tight, {}, &Summands::size);
    if (auto split = split_off_lattice(tight, point, budget)) return split;
    for (std::uint32_t unknown = 0;; ++unknown) {
        if (auto split = point.just_above({{UnknownId{unknown}, 1}})) return split;
    }
}

}  // namespace

std::optional<Comparison> choose_split(const IndexedFormula& indexed, const Case& known, const RationalPoint& point,
                                       const Budget& budget) {
    if (auto split = split_for_disjunctions(indexed.formula, known, point)) return split;
    return split_for_integrality(indexed, known, point, budget);
}

}  // namespace recount::smt::refuting
