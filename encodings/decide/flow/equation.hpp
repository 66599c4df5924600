#pragma once

#include "encodings/decide/flow/theory.hpp"
#include "encodings/decide/flow/thresholds.hpp"

namespace recount::smt::flows {

/// One start in `source`, with a run from it to each of `ends`. No set has a post* or pre*.
struct Objective {
    SetPtr source;
    std::vector<SetPtr> ends;
    SetPtr via;     ///< If not null, the run to the first end passes through this set.
    SetPtr within;  ///< If not null, that run stays in this set, from `via` on.
};

/// The flows of one run, each from where the one before it ends: phases, and the single steps between them.
using Path = std::vector<Flow>;

/// The flows that the facts allow for an objective. Every run has one, and not every flow has a run.
class StateEquation {
public:
    /// One path for each end.
    using Solution = std::vector<Path>;

    /// The objective's source must lie in that of the theory.
    StateEquation(Session& session, const Net& net, FlowTheory& theory, const Objective& objective,
                  const Thresholds& thresholds = {}, Detail detail = Detail::firings);

    std::optional<Solution> solve();
    /// A solution with more agents than that one.
    std::optional<Solution> solve_above(const Solution& other);
    /// A solution with the fewest agents, given some solution.
    Solution smallest(Solution known);
    /// The largest value that the sum has at the first end of a solution: -1 if there is none; perhaps `unbounded`.
    Count largest(const Weights& sum);
    /// Leaves out the solutions with as many agents as this one, and the same transitions.
    void exclude(const Solution& solution);
    /// Makes it an obligation that there is no solution. Call when `solve` has found none, and none was excluded.
    void record_unsolvable(const std::string& claim);

private:
    void add_path(const Terms& start, std::size_t phases, const Thresholds& thresholds);
    void add_waypoint(const Objective& objective);
    [[nodiscard]] z3::expr size() const { return paths_.front().front().start.size(net_.model); }
    [[nodiscard]] Count size_of(const Solution& solution) const {
        return net_.model.size_of(solution.front().front().start);
    }
    void add_new_facts();
    std::optional<Solution> solve(const z3::expr& condition);

    Session& session_;
    const Net& net_;
    FlowTheory& theory_;
    Detail detail_;
    std::vector<std::vector<FlowTerms>> paths_;
    z3::solver solver_;
    std::size_t facts_added_ = 0;
};

}  // namespace recount::smt::flows
