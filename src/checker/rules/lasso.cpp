#include "checker/rules/lasso.hpp"

#include "checker/kernel/replay.hpp"

namespace recount::checker {

void check_lasso(const System& system, Id source, const Lasso& lasso, const WeightedSum& sum, const Poll& poll) {
    Replay supplied(system, lasso.start, {}, poll);
    supplied.follow(lasso.supply);
    require(supplied.is_in(source), "the lasso does not start in its source");
    for (const Step& step : lasso.stem) supplied.take_once(step);
    const Configuration first = supplied.now();
    for (const Step& step : lasso.loop) supplied.take_once(step);
    require(supplied.now().shared == first.shared, "the loop changes a shared variable");

    std::vector<Count> gain;
    for (Id state = 0; state < first.agents.size(); ++state)
        gain.push_back(as_count(Wide{lasso.supply[state]} + supplied.now().agents[state] - first.agents[state]));
    Replay gaining(system, first, {}, poll);
    gaining.follow(gain);
    for (const Step& step : lasso.loop) gaining.take_once(step);
    require(sum.value(gain) > 0, "the loop does not raise the sum");
}

}  // namespace recount::checker
