#pragma once

// A threshold is a comparison in a guard that changes its truth at most once in a run, since every rule only raises its
// sum, or only lowers it. With g thresholds, a run is g + 1 phases in which none of them changes, and single steps
// between the phases. Each phase gets a state equation of its own, in which only the rules fire that the thresholds
// allow (Konnov, Veith and Widder, CAV 2015).

#include "encodings/decide/flow/net.hpp"

namespace recount::smt::flows {

struct Thresholds {
    /// None, so that a run is one phase.
    Thresholds() = default;
    Thresholds(const Net& net, const Budget& budget);

    std::vector<SetPtr> crossed;   ///< For each threshold, the side that no step leaves.
    std::vector<SetPtr> constant;  ///< Comparisons that no step changes, such as those of parameters.
    /// For each transition, what its guard asks of those comparisons, in terms of all agents. Empty if there are none.
    std::vector<SetPtr> guards;

    /// If false, each of the single steps is a part of the phase before it. That halves the formula, and loses only
    /// that a rule is dead once a threshold has turned against it within a phase.
    bool has_single_steps = false;

    /// Shows all that by the step relation. Throws Refuted or LimitReached.
    void prove(Session& session, const Net& net) const;
};

}  // namespace recount::smt::flows
