#include "engine/explicit/shorten.hpp"

#include "engine/explicit/frontier.hpp"
#include "engine/explicit/thinning.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

Run shortened(const Model& model, Run run, const Course& course, const Spend& spend) {
    if (run.steps.empty() || run.start.size() >= omega) return run;
    Meter meter(spend);
    Walker walker(model, meter);
    Thinner thinner(walker, course, std::move(run));
    thinner.cut({meter, tuning::cut_work + tuning::cut_work_per_step * thinner.run().steps.size()});
    thinner.thin({meter, tuning::trial_work});

    Frontier frontier(walker, course, Frontier::Mode::shortest);
    walker.go_to(thinner.run().start);
    frontier.add_start();
    if (const std::optional<Run> shortest = frontier.next({meter, tuning::trial_work})) {
        const Allowance allowance(meter, tuning::trial_work);
        if (thinner.offer(shortest->steps, allowance)) thinner.thin(allowance);
    }
    thinner.fold({meter, tuning::trial_work});
    return thinner.take();
}

}  // namespace recount::engine
