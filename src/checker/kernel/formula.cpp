#include "checker/kernel/formula.hpp"

#include <cassert>

namespace recount::checker {

LinearTerm LinearTerm::of(UnknownId unknown) {
    LinearTerm term;
    term.coefficients_[unknown] = 1;
    return term;
}

LinearTerm& LinearTerm::add(const LinearTerm& other, Wide factor) {
    assert(&other != this);
    const Count times = as_count(factor);
    for (const auto& [unknown, coefficient] : other.coefficients_) {
        const Count total = as_count(coefficients_[unknown] + Wide{times} * coefficient);
        coefficients_[unknown] = total;
        if (total == 0) coefficients_.erase(unknown);
    }
    constant_ = finite(constant_ + finite(Wide{times} * as_count(other.constant_)));
    return *this;
}

FormulaBuilder::FormulaBuilder(const Poll& poll) : poll_(poll) {
    formula_.nodes = {{Formula::Node::Kind::all}, {Formula::Node::Kind::any}};  // `truth` and `falsity`
}

UnknownId FormulaBuilder::new_unknown() {
    constexpr Id most_unknowns = 10'000'000;
    if (formula_.unknowns == most_unknowns) throw Beyond("a formula has at most 10,000,000 unknowns");
    return UnknownId{formula_.unknowns++};
}

UnknownId FormulaBuilder::new_naturals(std::size_t count) {
    const UnknownId first{formula_.unknowns};
    for (std::size_t i = 0; i < count; ++i) assume(at_least(LinearTerm::of(new_unknown()), 0));
    return first;
}

// Every value of the term has just one quotient and one remainder, so assuming these conditions loses no solution.
LinearTerm FormulaBuilder::remainder(const LinearTerm& term, Count modulus) {
    assert(modulus > 0);
    if (const auto known = remainders_.find({term, modulus}); known != remainders_.end())
        return LinearTerm::of(known->second);
    const UnknownId rest = new_naturals(1);
    const UnknownId quotient = new_unknown();
    assume(at_most(LinearTerm::of(rest), modulus - 1));
    assume(equal(term, LinearTerm::of(rest).add(LinearTerm::of(quotient), modulus)));
    remainders_[{term, modulus}] = rest;
    return LinearTerm::of(rest);
}

// A sum whose coefficients have the common divisor d is a multiple of d. So `2x >= 3` is written as `x >= 2`.
FormulaBuilder::Condition FormulaBuilder::at_least(const LinearTerm& term, const LinearTerm& least) {
    const LinearTerm surplus = term - least;
    Count divisor = 0;
    for (const auto& [unknown, coefficient] : surplus.coefficients_) divisor = std::gcd(divisor, coefficient);
    if (divisor == 0) return surplus.constant_ >= 0 ? truth : falsity;
    Comparison comparison;
    for (const auto& [unknown, coefficient] : surplus.coefficients_)
        comparison.sum.push_back({unknown, coefficient / divisor});
    const Wide rounded_down = (surplus.constant_ - remainder_of(surplus.constant_, divisor)) / divisor;
    comparison.least = as_count(-rounded_down);
    const auto [entry, is_new] = comparisons_.try_emplace(comparison);
    if (is_new) entry->second = add({Formula::Node::Kind::comparison, std::move(comparison)});
    return entry->second;
}

FormulaBuilder::Condition FormulaBuilder::junction(Formula::Node::Kind kind, std::vector<Condition> parts) {
    const Condition neutral = kind == Formula::Node::Kind::all ? truth : falsity;
    const Condition decisive = kind == Formula::Node::Kind::all ? falsity : truth;
    std::ranges::sort(parts);
    parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
    std::erase(parts, neutral);
    if (std::ranges::binary_search(parts, decisive)) return decisive;
    if (parts.empty()) return neutral;
    return parts.size() == 1 ? parts[0] : add({kind, {}, std::move(parts)});
}

FormulaBuilder::Condition FormulaBuilder::add(Formula::Node node) {
    constexpr std::size_t nodes_between_polls = 256;
    if (formula_.nodes.size() % nodes_between_polls == 0) poll_();
    formula_.nodes.push_back(std::move(node));
    return static_cast<Condition>(formula_.nodes.size() - 1);
}

Formula FormulaBuilder::finish() {
    formula_.root = all(std::move(conjuncts_));
    return std::move(formula_);
}

}  // namespace recount::checker
