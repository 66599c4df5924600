#include "engine/explicit/shorten.hpp"

#include "engine/explicit/frontier.hpp"
#include "engine/explicit/thinning.hpp"

namespace recount::engine {

Run shortened(const Model& model, Run run, const Course& course, const Spend& spend) {
    constexpr std::uint64_t work_to_cut = 20'000'000;
    constexpr std::uint64_t work_for_each_step = 200;
    constexpr std::uint64_t work_of_a_trial = 1'500'000;
    if (run.steps.empty() || run.start.size() >= omega) return run;
    Meter meter(spend);
    Walker walker(model, meter);
    Thinner thinner(walker, course, std::move(run));
    thinner.cut({meter, work_to_cut + work_for_each_step * thinner.run().steps.size()});
    thinner.thin({meter, work_of_a_trial});

    Frontier frontier(walker, course, Frontier::Mode::shortest);
    walker.go_to(thinner.run().start);
    frontier.add_start();
    if (const std::optional<Run> shortest = frontier.next({meter, work_of_a_trial})) {
        const Allowance allowance(meter, work_of_a_trial);
        if (thinner.offer(shortest->steps, allowance)) thinner.thin(allowance);
    }
    thinner.fold({meter, work_of_a_trial});
    return thinner.take();
}

}  // namespace recount::engine
