#pragma once

// Configurations and sets as Z3 terms.

#include <map>
#include <vector>

#include "encodings/session.hpp"

namespace recount::smt {

/// Assigns by copy. Move assignment in Z3 4.8.12 leaks the term that it overwrites.
inline void assign(z3::expr& target, const z3::expr& value) { target = value; }

// With no operand or one, these give a plain term, as standard SMT-LIB needs.
z3::expr all(const z3::expr_vector& parts);
z3::expr any(const z3::expr_vector& parts);
z3::expr total(const z3::expr_vector& parts);

z3::expr scaled(Count factor, const z3::expr& term);
/// The range may begin at `-unbounded`.
z3::expr within(const z3::expr& term, Interval range);
z3::expr within(const z3::expr& term, const Sizes& ranges);
z3::expr replaced(z3::expr formula, const z3::expr& constant, const z3::expr& value);
/// Unlike `z3::exists`, this one prints as standard SMT-LIB.
z3::expr for_some(const z3::expr_vector& constants, const z3::expr& formula);
/// Throws LimitReached if the value is no count.
Count count_of(const z3::model& model, const z3::expr& term);

/// A configuration whose counts and values are terms. Whatever builds a large term polls the session's budget.
class Terms {
public:
    /// Constants named `prefix` and a state's number, or `prefix`, `v` and a variable's number.
    Terms(Session& session, const Model& model, const std::string& prefix);
    Terms(Session& session, const Configuration& configuration);

    [[nodiscard]] Session& session() const { return *session_; }
    [[nodiscard]] z3::context& context() const { return session_->context(); }
    /// The counts, then the values.
    [[nodiscard]] z3::expr_vector coordinates() const;
    [[nodiscard]] const z3::expr& coordinate(std::size_t index) const {
        return index < agents.size() ? agents[index] : shared[index - agents.size()];
    }
    z3::expr& coordinate(std::size_t index) {
        return index < agents.size() ? agents[index] : shared[index - agents.size()];
    }
    /// No count is negative, and each variable holds one of its values.
    [[nodiscard]] z3::expr valid(const Model& model) const;
    /// Like `valid`, but leaves out the terms that are shared with `known`, which must be valid.
    [[nodiscard]] z3::expr valid_beside(const Model& model, const Terms& known) const;
    [[nodiscard]] z3::expr size(const Model& model) const;
    [[nodiscard]] z3::expr sum(const Weights& weights) const;
    [[nodiscard]] z3::expr equals(const Terms& other) const;
    [[nodiscard]] Configuration value(const z3::model& model) const;

    /// Membership in `set`. If it has a post* or pre*, this is membership in some superset.
    [[nodiscard]] z3::expr in(const SetExpr& set) const;

    std::vector<z3::expr> agents;
    std::vector<z3::expr> shared;  ///< The position of each variable's value in its domain.

private:
    Session* session_;
};

/// A rational unknown for each count, as in a linear program.
class UnknownWeights {
public:
    UnknownWeights(Session& session, const Model& model);

    /// What an effect adds to the weighted sum.
    [[nodiscard]] z3::expr of(const Weights& effect) const;
    /// The weights of a solution, scaled to whole numbers.
    [[nodiscard]] Weights value(const z3::model& solution) const;

private:
    Session& session_;
    std::vector<z3::expr> weights_;
};

/// `Terms::in` for many sets that share their parts, each of which is written only once.
class Membership {
public:
    explicit Membership(const Terms& terms) : terms_(terms) {}

    z3::expr of(const SetPtr& set);

private:
    friend class Terms;
    /// `closures` is what a post* or pre* counts as.
    z3::expr of(const SetExpr& set, bool closures);
    z3::expr of(const Junction& form, bool closures);

    const Terms& terms_;
    std::vector<SetPtr> kept_;  ///< So that no address in `known_` is used again.
    std::map<std::pair<const SetExpr*, bool>, z3::expr> known_;
};

}  // namespace recount::smt
