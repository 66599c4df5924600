// Configurations whose counts are linear terms, and what sets and steps mean for them.
#pragma once

#include <memory>

#include "checker/kernel/formula.hpp"
#include "checker/kernel/system.hpp"

namespace recount::checker {

using Condition = FormulaBuilder::Condition;

/// Each count is an unknown. So is each value of a shared variable: 1 if the variable has that value, and otherwise 0.
/// A copy is cheap, and may be changed by a step.
class SymbolicConfiguration {
public:
    /// Any configuration of the model. The system and the builder must outlive it.
    SymbolicConfiguration(const System& system, FormulaBuilder& builder);

    [[nodiscard]] LinearTerm count(StateId state) const;
    [[nodiscard]] LinearTerm sum(const std::vector<Term>& terms) const;
    [[nodiscard]] LinearTerm has_value(VariableId variable, ValueId value) const;

    /// The condition that it lies in the literal. A literal of a post* or pre* counts as true, so this may allow too
    /// much.
    [[nodiscard]] Condition lies_in(Literal literal) const;
    /// The condition that the rule can fire; or, if `positive` is false, that it cannot.
    [[nodiscard]] Condition enables(const Rule& rule, bool positive = true) const;
    /// The other agents, of whom the rule's guard speaks.
    [[nodiscard]] SymbolicConfiguration without_movers(const Rule& rule) const;
    /// Assumes that the rule fires, with any receivers that it allows, and returns the configuration after that.
    [[nodiscard]] SymbolicConfiguration after_firing(const Rule& rule) const;

private:
    [[nodiscard]] Condition lies_in(Literal literal, std::map<Literal, Condition>& known) const;
    [[nodiscard]] Condition lies_in_range(const LinearTerm& term, Interval range, bool positive) const;
    [[nodiscard]] Condition lies_in_cube(const Set& cube, bool positive) const;
    [[nodiscard]] Condition has_one_of(const Set& values, bool positive) const;
    void hear(const Rule& rule);

    const System* system_;
    FormulaBuilder* builder_;
    UnknownId first_count_;
    std::shared_ptr<const std::vector<UnknownId>> first_values_;  ///< For each variable.
    std::map<StateId, LinearTerm> added_;
    std::map<VariableId, ValueId> written_;
};

}  // namespace recount::checker
