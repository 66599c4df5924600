#include "checker/rules/run.hpp"

namespace recount::checker {

void check_run(System& system, const Subquery& subquery, const Run& run, const Replay::ClosureTest& in_closure,
               const Poll& poll) {
    Replay replay(system, run.start, in_closure, poll);
    std::size_t taken = 0;
    const auto take_steps = [&](std::size_t end, Id within) {
        try {
            for (; taken < end; ++taken) replay.take(run.steps[taken], within);
        } catch (const Refusal& fault) {
            throw Refusal("step " + std::to_string(taken + 1) + " of the run: " + fault.what());
        }
    };
    Id reached = System::everything;
    if (run.lead_in) {
        require(run.lead_in->origin < subquery.origins.size() && run.lead_in->steps <= run.steps.size(),
                "the lead-in of the run is out of range");
        require(replay.is_in(subquery.origins[run.lead_in->origin]), "the run is not shown to start in its origin");
        take_steps(run.lead_in->steps, System::everything);
        reached = system.post(subquery.origins[run.lead_in->origin]);
    }
    require(replay.is_in(subquery.source, reached), "the run is not shown to start in its source");
    require(subquery.moves || taken == run.steps.size(), "the run has steps where a single configuration is asked for");
    take_steps(run.steps.size(), subquery.within);
    require(replay.now() == run.end, "the run does not lead to its stated end");
    require(replay.is_in(system.all({subquery.within, subquery.target}), reached),
            "the run is not shown to end in its target");
}

bool leads_into_closure(const System& system, const Configuration& start, const std::vector<Step>& steps,
                        Literal closure, const Poll& poll) {
    const Set& set = system[closure.set];
    if (!closure.positive || set.form != Form::pre || set.operands[1] != System::everything) return false;
    Replay replay(
        system, start, [](Literal /*closure*/, const Configuration& /*end*/) { return false; }, poll);
    for (const Step& step : steps) replay.take(step, System::everything);
    return replay.is_in(set.operands[0]);
}

}  // namespace recount::checker
