#pragma once

#include <deque>
#include <map>
#include <set>
#include <tuple>

#include "engine/fixpoint/fixed_point.hpp"

namespace recount::engine {

/// Where a value has to be right. Outside it the evaluator takes whatever is cheapest.
struct Scope {
    CountingSet region;    ///< No step leaves it.
    CountingSet isolated;  ///< Holds `region`. No step leaves or enters it.
    /// Whether closures may leave the sets that they are confined to, which makes them larger and simpler.
    bool relaxed = false;
};

/// One fixed point to compute.
struct ClosureProblem {
    Direction direction;
    CountingSet start;
    CountingSet within;  ///< The steps stay in it.
    /// No step in the opposite direction leaves it. The result is right only inside it.
    CountingSet region;
    GuardScope guards;  ///< Its set holds all configurations that matter, if some guard is linear.

    /// A set from which all configurations that matter are reached.
    [[nodiscard]] const CountingSet& extent() const { return direction == Direction::forward ? start : region; }
};

/// The value of an expression within a scope, with those of its operands in the order in which they were computed.
/// In an intersection, the members of the earlier operands lie in the scope of the later ones.
struct Evaluation {
    const SetExpr* expr;
    CountingSet value;
    CountingSet region;
    std::vector<const Evaluation*> operands;
    /// If false, a linear condition has no diagram, and `value` is only a superset.
    bool exact = true;
    std::optional<ClosureProblem> closing;  ///< How the value of a closure came about.
    const Evaluation* within = nullptr;     ///< What a closure is confined to, if anything.

    /// For a closure: a superset of it that is closed everywhere, not only in the region.
    [[nodiscard]] CountingSet closed_value() const { return value | ~region; }
};

/// Computes set expressions. Results live as long as it does, and so must the expressions. Throws NotCounting if the
/// operand of a closure has no diagram.
class SetEvaluator {
public:
    explicit SetEvaluator(const Layout& layout);

    const Evaluation& evaluate(const SetExpr& expr, const Scope& scope);
    /// Everywhere, and exactly.
    const Evaluation& evaluate(const SetExpr& expr);
    /// The scope of a set that no step leaves or enters.
    static Scope of_isolated(const CountingSet& set) { return {set, set}; }

    /// Computes the fixed point afresh, and says how.
    CountingSet logged(const ClosureProblem& closing, bool by_rules, Log& log);

    SetDiagrams& conditions() { return conditions_; }
    /// Where linear guards have been looked at so far.
    [[nodiscard]] const CountingSet& guard_scope() const { return guard_scope_; }
    /// The nodes of the largest closure so far.
    [[nodiscard]] std::size_t largest_closure() const { return largest_closure_; }

private:
    Evaluation compute(const SetExpr& expr, const Scope& scope);
    Evaluation junction(const SetExpr& expr, const Junction& form, Scope scope);
    Evaluation closure(const SetExpr& expr, const Closure& form, const Scope& scope);
    CountingSet closed(const ClosureProblem& closing);
    /// A box around the set that bounds the counts in linear guards from above, where the set does. Its bounds are
    /// `room` times those of the set.
    [[nodiscard]] CountingSet box_for_guards(const CountingSet& set, Count room) const;
    [[nodiscard]] FixedPoint::Settings settings_for(const ClosureProblem& closing) const;

    const Layout& layout_;
    SetDiagrams conditions_;
    bool monotone_;
    std::set<StateId> compared_;  ///< The counts in the guards that are linear.
    CountingSet guard_scope_ = layout_.constant(false);
    std::map<std::tuple<Direction, std::vector<RuleId>, sets::Ref, sets::Ref, bool>, FixedPoint> fixed_points_;
    std::vector<CountingSet> held_;  ///< So that no node in those keys is used again.
    std::deque<std::pair<Evaluation, Scope>> results_;
    std::map<std::tuple<const SetExpr*, sets::Ref, sets::Ref, bool>, const Evaluation*> known_;
    std::size_t largest_closure_ = 0;
};

}  // namespace recount::engine
