#pragma once

// Runs that a person can follow.

#include "engine/explicit/walker.hpp"

namespace recount::engine {

/// Improves a run by trial: it leaves something out or moves it, follows what remains, and keeps that if it still
/// arrives and is better. Fewer firings are better, then fewer agents that hear, then fewer steps.
class Thinner {
public:
    /// `run` must keep to the course.
    Thinner(Walker& walker, const Course& course, Run run) : walker_(walker), course_(course), run_(std::move(run)) {}

    Run take() { return std::move(run_); }
    [[nodiscard]] const Run& run() const { return run_; }

    /// Takes these steps from the same start in place of its own, if that is better.
    bool offer(std::span<const Step> steps, const Budget& allowance);
    /// Stops at the first hit, and drops what the end does not depend on. It takes time linear in the run.
    void cut(const Budget& allowance);
    /// Drops loops, stretches of steps, single firings and receivers.
    void thin(const Budget& allowance);
    /// Brings the firings of one rule together.
    void fold(const Budget& allowance);
    /// Drops agents from the start, which stays in `source`.
    void drop_agents(const MemberTest& source, const Budget& allowance);

private:
    void drop_loops(const Budget& allowance);
    bool drop_stretches(const Budget& allowance);
    bool lower_numbers(const Budget& allowance);

    Walker& walker_;
    const Course& course_;
    Run run_;
};

/// A run from the same start that keeps to the course, as `run` must. It stops at its first configuration in the
/// target, has no step or receiver that it was seen not to need, and has the fewest firings if a breadth-first search
/// finds them quickly. The work is bounded by some tens of milliseconds, and a few microseconds for each step.
Run shortened(const Model& model, Run run, const Course& course, const Budget& budget);

}  // namespace recount::engine
