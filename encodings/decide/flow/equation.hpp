#pragma once

#include "encodings/decide/flow/theory.hpp"

namespace recount::smt::flows {

/// One start in `source`, with a run from it to each of `ends`. No set has a post* or pre*.
struct Objective {
    SetPtr source;
    std::vector<SetPtr> ends;
};

/// The flows that the facts allow for an objective. Every run has one, and not every flow has a run.
class StateEquation {
public:
    /// One flow for each end.
    using Solution = std::vector<Flow>;

    /// The objective's source must lie in that of the theory.
    StateEquation(Session& session, const Net& net, FlowTheory& theory, const Objective& objective,
                  Detail detail = Detail::firings);

    std::optional<Solution> solve();
    /// A solution with more agents than that.
    std::optional<Solution> solve_above(Count agents);
    /// A solution with the fewest agents, given some solution.
    Solution smallest(Solution known);
    /// The largest value that the sum has at the first end of a solution: -1 if there is none; perhaps `unbounded`.
    Count largest(const Weights& sum);
    /// Leaves out the solutions with as many agents as this one, and the same transitions.
    void exclude(const Solution& solution);
    /// Shows in a fresh solver that the facts allow no solution.
    void prove_unsolvable(const std::string& claim);

private:
    void add_new_facts();
    std::optional<Solution> solve(const z3::expr& condition);

    Session& session_;
    const Net& net_;
    FlowTheory& theory_;
    Detail detail_;
    std::vector<FlowTerms> flows_;
    z3::solver solver_;
    std::size_t facts_added_ = 0;
};

}  // namespace recount::smt::flows
