#include "portfolio/scheduler.hpp"

#include <future>
#include <limits>

#include "portfolio/tunables.hpp"
#include "support/system/worker.hpp"

namespace recount::portfolio {
namespace {

/// A lane on a thread of its own.
class Running {
public:
    Running(const Task& task, const Budget& whole, std::function<Lane(const Budget&)> job)
        : budget(&whole),
          job_([this, job = std::move(job)] { return std::make_shared<Lane>(job(budget)); }),
          worker_(task.model.states.size() + task.model.variables.size(), std::ref(job_)) {}
    ~Running() { budget.stop("it was called off"); }

    /// Returns whether the lane has ended.
    [[nodiscard]] bool wait(double seconds) const {
        return end_.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::ready;
    }
    /// Waits for the end, and throws what the lane threw.
    Lane& lane() { return *end_.get(); }

    Budget budget;

private:
    using Job = std::packaged_task<std::shared_ptr<Lane>()>;
    Job job_;
    std::shared_future<std::shared_ptr<Lane>> end_ = job_.get_future();
    Worker worker_;
};

/// The seconds for which a timed verdict waits for the counted methods.
double grace(const Answer& answer, double seconds_to_verdict, const Task& task, const Policy& policy) {
    if (policy.decidable && policy.prefers_counted && (answer.empty || answer.maximum))
        return std::numeric_limits<double>::infinity();
    if (answer.witness && !answer.witness->minimal) return patience_after(task, seconds_to_verdict);
    return policy.decidable ? tuning::grace_if_decidable : tuning::timed_delay;
}

bool has_better_witness(const Model& model, const Answer& timed, const Answer& counted) {
    if (!counted.witness || !timed.witness || counted.witness->minimal || counted.maximum != timed.maximum)
        return false;
    const Count surplus = model.size_of(counted.witness->run.start) - model.size_of(timed.witness->run.start);
    return surplus > 0 || (surplus == 0 && timed.witness->minimal);
}

}  // namespace

Result* Outcome::best(const Model& model) {
    if (!timed.result) return counted.result ? &*counted.result : nullptr;
    const bool is_better = !counted.result || has_better_witness(model, timed.result->answer, counted.result->answer);
    return is_better ? &*timed.result : &*counted.result;
}

Outcome schedule(std::span<const Method> methods, const Task& task, const Policy& policy, const Budget& budget) {
    constexpr double seconds_between_looks = 0.01;
    const Task timed_task = task;  // A copy, since the counted methods write to `task.order`.
    Running counted(task, budget, [&](const Budget& own) { return run_counted(methods, task, own); });
    const double delay = (policy.prefers_timed ? 0 : tuning::timed_delay) +
                         tuning::timed_delay_per_rule * static_cast<double>(task.model.rules.size());
    Lane beside;
    bool needs_room = true;
    if (std::ranges::count(methods, Clock::time, &Method::clock) > 0 && !counted.wait(delay)) {
        const auto rest = [&](double seconds) {
            if (!policy.prefers_timed)
                static_cast<void>(counted.wait(seconds * (policy.decidable ? tuning::rest_if_decidable : 1.0)));
        };
        Running timed(task, budget, [&](const Budget& own) { return run_timed(methods, timed_task, rest, own); });
        needs_room = false;
        while (!counted.wait(seconds_between_looks)) {
            if (!timed.wait(0)) {
                needs_room = needs_room || policy.timed_is_greedy();
                if (needs_room) timed.budget.stop("it left the memory to the native engine");
            } else if (const Lane& lane = timed.lane(); lane.result) {
                const double deadline =
                    lane.seconds_to_verdict + grace(lane.result->answer, lane.seconds_to_verdict, task, policy);
                if (timed.budget.elapsed() > deadline) counted.budget.stop("Z3 answered first");
            }
        }
        if (counted.lane().result) timed.budget.stop("the native engine answered first");
        beside = std::move(timed.lane());
        needs_room = needs_room || budget.was_short_of_memory();
    }
    Outcome outcome{std::move(counted.lane()), std::move(beside)};
    // The timed methods have not had their chance, or have lacked only the memory that is free now.
    const bool has_run = !outcome.timed.statistics.methods.empty();
    const bool is_open = outcome.best(task.model) == nullptr && needs_room && !(has_run && budget.spent());
    // The counted methods cannot list all values of a parameter, so they may miss a witness with fewer agents.
    const std::optional<Result>& found = outcome.counted.result;
    const bool may_shrink = found && found->answer.witness && !found->answer.witness->minimal &&
                            !outcome.timed.result && !task.model.counters.empty();
    if (is_open || may_shrink) {
        const Budget allowance(
            &budget, is_open ? std::nullopt
                             : std::optional(tuning::slice_growth * patience_after(task, outcome.counted.seconds)));
        const Lane before = std::move(outcome.timed);
        Worker(task.model.states.size(), [&] { outcome.timed = run_timed(methods, timed_task, {}, allowance); }).join();
        outcome.timed.seconds += before.seconds;
        for (const MethodCost& cost : before.statistics.methods) note_cost(outcome.timed, cost);
    }
    return outcome;
}

}  // namespace recount::portfolio
