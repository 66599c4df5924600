#pragma once

// Configurations, sets and steps as Z3 terms, written from the model's rules.

#include <z3++.h>

#include <optional>
#include <vector>

#include "model/set_expr.hpp"

namespace recount::smt {

/// Assigns by copy. Move assignment in Z3 4.8.12 leaks the term that it overwrites.
inline void assign(z3::expr& target, const z3::expr& value) { target = value; }

// With no operand or one, these give a plain term, as standard SMT-LIB needs.
z3::expr all(const z3::expr_vector& parts);
z3::expr any(const z3::expr_vector& parts);
z3::expr total(const z3::expr_vector& parts);

z3::expr within(const z3::expr& term, Interval range);
z3::expr within(const z3::expr& term, const Sizes& ranges);
/// Throws LimitReached if the value is no count.
Count count_of(const z3::model& model, const z3::expr& term);

/// A configuration whose counts are terms.
struct Terms {
    /// Constants named `prefix` and a state's number.
    Terms(z3::context& context, const Model& model, const std::string& prefix);
    Terms(z3::context& context, const Configuration& configuration);

    [[nodiscard]] z3::context& context() const { return reg.ctx(); }
    /// No count is negative, and the register holds one of the model's values.
    [[nodiscard]] z3::expr valid(const Model& model) const;
    [[nodiscard]] z3::expr size() const;
    [[nodiscard]] z3::expr equals(const Terms& other) const;
    [[nodiscard]] Configuration value(const z3::model& model) const;

    /// Membership in `set`. If it has a post* or pre*, this is membership in some superset.
    [[nodiscard]] z3::expr in(const SetExpr& set) const;

    std::vector<z3::expr> agents;
    z3::expr reg;
};

/// `count` agents take `rule`.
struct Use {
    Rule rule;
    z3::expr count;
};

/// Moves the agents of all `uses` at once. Returns the condition that they are distinct agents that are there.
z3::expr move_agents(Terms& terms, const std::vector<Use>& uses);

/// Takes one step, in which at most one of the uses that are not receptions has a positive count: that rule fires so
/// many times, and the receivers move with the first firing. Returns the condition that the step is possible.
z3::expr fire(Terms& terms, const std::vector<Use>& uses);

/// The step relation over some rules, from `before` to `after`. Standing still is a step too.
struct AnyStep {
    AnyStep(const Terms& before, const std::vector<Rule>& rules, const std::string& prefix);

    /// That the rule fires at most once.
    [[nodiscard]] z3::expr once() const;
    /// Nothing if the model stands still.
    [[nodiscard]] std::optional<Step> value(const z3::model& model) const;

    Terms after;
    std::vector<Use> uses;
    z3::expr possible;
};

/// The rules of each step that the model has: every rule but a reception, each followed by the receptions that answer
/// it and change state.
std::vector<std::vector<Rule>> rules_by_step(const Model& model, std::optional<StateId> absorbing);

}  // namespace recount::smt
