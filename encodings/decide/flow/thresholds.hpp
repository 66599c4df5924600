// A threshold is a comparison in a guard that changes its truth at most once in a run, since every rule only raises its
// sum, or only lowers it (Konnov, Veith and Widder, CAV 2015). If a rule fires between two moments of a run, its guard
// is true there with the comparisons that can only become true read at the later moment, and the others at the earlier.
#pragma once

#include <set>

#include "encodings/decide/flow/net.hpp"

namespace recount::smt::flows {

class Thresholds {
public:
    /// None, so that every guard counts as true.
    Thresholds() = default;
    Thresholds(const Net& net, const Budget& budget);

    /// For each threshold, the side that no step leaves.
    std::vector<SetPtr> sides;

    /// Whether some guard has a threshold, or a comparison that never changes.
    [[nodiscard]] bool restrict_anything() const { return !guards_.empty(); }
    /// The positions of the thresholds in a transition's guard.
    [[nodiscard]] const std::set<std::size_t>& tested_by(std::size_t transition) const {
        return guards_[transition].tested;
    }
    /// Whether the thresholds let the transition fire in this configuration.
    [[nodiscard]] bool allow(std::size_t transition, const Configuration& configuration) const;
    /// The condition that the thresholds let the transition fire at some moment between these two.
    [[nodiscard]] z3::expr allow(std::size_t transition, const Terms& earlier, const Terms& later) const;

    /// Shows by the step relation that no threshold is crossed back, and that each guard implies what is kept of it.
    /// Throws Refuted or LimitReached.
    void prove(Session& session, const Net& net) const;

private:
    friend class ThresholdFinder;

    struct Guard {
        /// A superset of the guard, in terms of all agents: junctions of sides, their negations, and constant
        /// comparisons.
        SetPtr relaxed;
        std::set<std::size_t> tested;
    };

    z3::expr between(const SetPtr& part, const Terms& earlier, const Terms& later,
                     std::map<const SetExpr*, z3::expr>& known) const;

    std::vector<Guard> guards_;  ///< For each transition; empty if no guard keeps anything.
    std::vector<SetPtr> constant_;
    std::set<const SetExpr*> read_later_;  ///< The `sides`.
};

}  // namespace recount::smt::flows
