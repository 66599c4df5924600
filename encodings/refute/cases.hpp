// What the checker will know in each case of a refutation, and on which splits each piece of that depends.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "certificate/arithmetic.hpp"
#include "support/budget.hpp"

namespace recount::smt::refuting {

/// Splits on the way to a case, by their depth in the tree.
using Splits = std::set<std::size_t>;

/// A comparison that is known.
struct Fact {
    std::size_t sum = 0;
    Count least = 0;
    Splits cause;
    const Fact* weaker = nullptr;  ///< What was known of the sum before.
};

/// A formula, with numbers for its sums. A sum and its negative differ in the lowest bit of their numbers.
class IndexedFormula {
public:
    explicit IndexedFormula(const Formula& given);

    const Formula& formula;
    std::vector<std::size_t> sum_of_node;

    /// Numbers the sum if it is new.
    std::size_t number_of(const Summands& sum);
    [[nodiscard]] Comparison comparison(const Fact& fact) const { return {*sums_[fact.sum], fact.least}; }
    [[nodiscard]] const Summands& sum(std::size_t number) const { return *sums_[number]; }
    const Fact* keep(Fact fact) { return &facts_.emplace_back(std::move(fact)); }

private:
    std::map<Summands, std::size_t> numbers_;
    std::vector<const Summands*> sums_;
    std::deque<Fact> facts_;
};

Comparison negation_of(Comparison comparison);

class Case {
public:
    explicit Case(IndexedFormula& formula);

    void assume(const Comparison& comparison, std::size_t depth);
    /// Takes on all that the formula forces.
    void propagate(const Budget& budget);

    /// The splits that make the formula false, if it is.
    [[nodiscard]] const std::optional<Splits>& conflict() const { return conflict_; }
    /// The strongest fact about each sum that has one.
    [[nodiscard]] std::vector<const Fact*> facts() const;
    /// The strongest about this sum, or null.
    [[nodiscard]] const Fact* fact_about(std::size_t sum) const { return sum < facts_.size() ? facts_[sum] : nullptr; }
    /// The forced disjunctions that still have several possible operands, each with the cause of its being forced.
    [[nodiscard]] const std::vector<std::pair<std::uint32_t, Splits>>& choices() const { return choices_; }
    /// As of the last `propagate`.
    [[nodiscard]] bool is_possible(std::uint32_t node) const { return is_possible_[node]; }

private:
    /// The earliest fact that contradicts the comparison, or null.
    [[nodiscard]] const Fact* denial(std::size_t sum, Count least) const;
    void learn(std::size_t sum, Count least, const Splits& cause);
    void force(std::uint32_t node, const Splits& cause);
    void find_possible_nodes();
    void add_cause_of_falsity(std::uint32_t node, Splits& cause, std::set<std::uint32_t>& seen) const;

    IndexedFormula* indexed_;
    std::vector<const Fact*> facts_;  ///< By sum.
    std::vector<bool> is_forced_;
    std::vector<bool> is_possible_;
    std::vector<std::pair<std::uint32_t, Splits>> choices_;
    std::optional<Splits> conflict_;
};

}  // namespace recount::smt::refuting
