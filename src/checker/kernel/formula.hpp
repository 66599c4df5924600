// Builds a formula of linear integer arithmetic. There is no negation: whoever needs one builds the opposite formula.
#pragma once

#include "checker/kernel/numbers.hpp"

namespace recount::checker {

/// A weighted sum of unknowns, plus a constant.
class LinearTerm {
public:
    LinearTerm(Wide constant = 0) : constant_(finite(constant)) {}
    static LinearTerm of(UnknownId unknown);

    /// Adds `factor` times the other term.
    LinearTerm& add(const LinearTerm& other, Wide factor = 1);
    friend LinearTerm operator+(LinearTerm a, const LinearTerm& b) { return std::move(a.add(b)); }
    friend LinearTerm operator-(LinearTerm a, const LinearTerm& b) { return std::move(a.add(b, -1)); }
    bool operator<(const LinearTerm& other) const {
        return std::tie(coefficients_, constant_) < std::tie(other.coefficients_, other.constant_);
    }

private:
    friend class FormulaBuilder;
    std::map<UnknownId, Count> coefficients_;  ///< None is zero.
    Wide constant_;
};

class FormulaBuilder {
public:
    /// A node of the formula.
    using Condition = Id;
    static constexpr Condition truth = 0;
    static constexpr Condition falsity = 1;

    explicit FormulaBuilder(const Poll& poll);

    /// So many new unknowns, none of which is negative. Returns the first; the others follow it.
    UnknownId new_naturals(std::size_t count);
    /// The remainder from 0 to `modulus` - 1. It is a new unknown, and so is the quotient.
    LinearTerm remainder(const LinearTerm& term, Count modulus);

    Condition at_least(const LinearTerm& term, const LinearTerm& least);
    Condition at_most(const LinearTerm& term, const LinearTerm& most) { return at_least(most, term); }
    Condition equal(const LinearTerm& a, const LinearTerm& b) { return all({at_least(a, b), at_most(a, b)}); }
    Condition all(std::vector<Condition> parts) { return junction(Formula::Node::Kind::all, std::move(parts)); }
    Condition any(std::vector<Condition> parts) { return junction(Formula::Node::Kind::any, std::move(parts)); }

    /// Makes the condition a conjunct of the formula.
    void assume(Condition condition) { conjuncts_.push_back(condition); }
    /// The conjunction of all that was assumed. The builder is used up.
    Formula finish();

private:
    UnknownId new_unknown();
    Condition junction(Formula::Node::Kind kind, std::vector<Condition> parts);
    Condition add(Formula::Node node);

    const Poll& poll_;
    Formula formula_;
    std::vector<Condition> conjuncts_;
    std::map<Comparison, Condition> comparisons_;
    std::map<std::pair<LinearTerm, Count>, UnknownId> remainders_;
};

}  // namespace recount::checker
