#include "engine/explicit/shorten.hpp"

#include "engine/explicit/frontier.hpp"
#include "engine/explicit/thinning.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

Run shortened(const Model& model, Run run, const Course& course, const Budget& budget) {
    if (run.steps.empty() || run.start.size() >= omega) return run;
    Walker walker(model, budget);
    Thinner thinner(walker, course, std::move(run));
    thinner.cut({budget, tuning::cut_work + tuning::cut_work_per_step * thinner.run().steps.size()});
    thinner.thin({budget, tuning::trial_work});

    Frontier frontier(walker, course, Frontier::Mode::shortest);
    walker.go_to(thinner.run().start);
    frontier.add_start();
    if (const std::optional<Run> shortest = frontier.next({budget, tuning::trial_work})) {
        const Budget allowance(budget, tuning::trial_work);
        if (thinner.offer(shortest->steps, allowance)) thinner.thin(allowance);
    }
    thinner.fold({budget, tuning::trial_work});
    return thinner.take();
}

}  // namespace recount::engine
