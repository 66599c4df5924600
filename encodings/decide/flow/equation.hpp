#pragma once

#include "encodings/decide/flow/points.hpp"
#include "encodings/decide/flow/theory.hpp"
#include "model/evidence.hpp"

namespace recount::smt::flows {

/// One start in `source`, with a run from it to each of `ends`. No set has a post* or pre*.
struct Objective {
    SetPtr source;
    std::vector<SetPtr> ends;
    SetPtr via;     ///< If not null, the run to the first end passes through this set.
    SetPtr within;  ///< If not null, that run stays in this set, from `via` on.
};

/// The flows that the facts allow for an objective. Every run has one, and not every flow has a run.
class StateEquation {
public:
    /// One run for each end.
    using Solution = std::vector<SolvedRun>;

    /// The objective's source must lie in that of the theory. The net, the theory and the thresholds must outlive this.
    StateEquation(Session& session, const Net& net, FlowTheory& theory, const Objective& objective,
                  const Thresholds& thresholds, Detail detail = Detail::firings);
    StateEquation(const StateEquation&) = delete;

    std::optional<Solution> solve();
    /// A solution with more agents than that one.
    std::optional<Solution> solve_above(const Solution& other);
    /// A solution with the fewest agents, given some solution.
    Solution smallest(Solution known);
    /// The largest value that the sum has at the first end of a solution: -1 if there is none; perhaps `unbounded`.
    Count largest(const Weights& sum);

    /// Gives points to a threshold that the solution crosses, or else orders points that it has. Returns false if there
    /// is nothing left to add. `stuck` is what was left of a flow when no more of its firings were possible.
    bool refine(const Solution& solution, const Flow& stuck);
    /// Leaves out the solutions with as many agents as this one, and the same transitions.
    void exclude(const Solution& solution);

    /// Makes it an obligation that there is no solution. Call when `solve` has found none, and none was excluded.
    void record_unsolvable(const std::string& claim);
    /// The points and the facts, for the checker.
    [[nodiscard]] Evidence evidence() const;

private:
    [[nodiscard]] z3::expr size() const { return start_.size(net_.model); }
    [[nodiscard]] Count size_of(const Solution& solution) const {
        return net_.model.size_of(solution.front().whole().start);
    }
    std::optional<Solution> solve(const z3::expr& condition);
    [[nodiscard]] std::optional<std::size_t> threshold_to_add(const Solution& solution, const Flow& stuck) const;
    bool order_neighbours(const Solution& solution);

    Session& session_;
    const Net& net_;
    FlowTheory& theory_;
    const Thresholds& thresholds_;
    Detail detail_;
    z3::solver solver_;
    Terms start_;
    std::vector<UnknownRun> runs_;
    std::vector<std::size_t> with_points_;  ///< The thresholds that have them, in order.
    std::vector<PointPair> ordered_;
    /// The conserved sums come first among the facts. They follow from the state equation, and cost much if each
    /// segment has them too.
    std::size_t first_needed_fact_ = 0;
};

}  // namespace recount::smt::flows
