#include "engine/explicit/shorten.hpp"

#include "engine/explicit/follow.hpp"
#include "engine/explicit/frontier.hpp"
#include "engine/explicit/slicing.hpp"
#include "model/analysis/membership.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

std::tuple<Count, Count, std::size_t> length_of(const std::vector<Step>& steps) {
    Count firings = 0;
    Count hearings = 0;
    for (const Step& step : steps) {
        firings = capped_sum(firings, step.times);
        for (const Move& heard : step.receivers) hearings = capped_sum(hearings, heard.count);
    }
    return {firings, hearings, steps.size()};
}

/// Tries numbers below `current`, down to `least`, by bisection. Most cannot be lowered at all, so one less is first.
template <class Works>
bool lower(Count current, Count least, const Works& works) {
    if (current <= least || !works(current - 1)) return false;
    for (Count good = current - 1; least < good;) {
        const Count middle = least + (good - least) / 2;
        works(middle) ? good = middle : least = middle + 1;
    }
    return true;
}

}  // namespace

bool Thinner::offer(std::span<const Step> steps, const Budget& allowance) {
    if (!allowance.lasts()) return false;
    walker_.go_to(run_.start);
    walker_.budget().spend(20 + 2 * run_.steps.size());
    std::optional<std::vector<Step>> taken = follow(walker_, steps, course_, allowance);
    if (!taken || length_of(*taken) >= length_of(run_.steps)) return false;
    run_.steps = std::move(*taken);
    run_.end = walker_.now();
    return true;
}

void Thinner::cut(const Budget& allowance) {
    offer(run_.steps, allowance);
    if (course_.target.set->has_closure) return;
    if (const auto part = sliced_run(walker_, run_.start, run_.steps, course_.target.set, allowance)) {
        if (length_of(part->steps) < length_of(run_.steps)) offer(part->steps, allowance);
    }
}

void Thinner::drop_loops(const Budget& allowance) {
    // For each configuration, how many steps had been taken when it was last met.
    std::unordered_map<std::string, std::size_t> last;
    std::vector<const std::size_t*> met;
    walker_.go_to(run_.start);
    for (std::size_t i = 0; allowance.lasts(); walker_.take(run_.steps[i++])) {
        met.push_back(&(last[walker_.code()] = i));
        walker_.budget().spend(20);
        if (i < run_.steps.size()) continue;
        std::vector<Step> steps;
        for (std::size_t next = *met.front(); next < i; next = *met[next + 1]) steps.push_back(run_.steps[next]);
        if (steps.size() < i) offer(steps, allowance);
        return;
    }
}

bool Thinner::drop_stretches(const Budget& allowance) {
    bool dropped = false;
    for (std::size_t width = (run_.steps.size() + 1) / 2; width > 0; width /= 2) {
        for (std::size_t first = 0; first + width <= run_.steps.size() && allowance.lasts();) {
            std::vector<Step> steps = run_.steps;
            const auto begin = steps.begin() + static_cast<std::ptrdiff_t>(first);
            steps.erase(begin, begin + static_cast<std::ptrdiff_t>(width));
            const bool better = offer(steps, allowance);
            dropped = dropped || better;
            first += better ? 0 : width;
        }
    }
    return dropped;
}

bool Thinner::lower_numbers(const Budget& allowance) {
    bool lowered = false;
    for (std::size_t i = 0; i < run_.steps.size() && allowance.lasts(); ++i) {
        // The number 0 is `times`, and the others are those of the receivers.
        for (std::size_t number = run_.steps[i].receivers.size() + 1;
             number-- > 0 && i < run_.steps.size() && allowance.lasts();) {
            if (number > run_.steps[i].receivers.size() || (number == 0 && run_.steps[i].times == 1)) continue;
            std::vector<Step> steps = run_.steps;
            Count& field = number == 0 ? steps[i].times : steps[i].receivers[number - 1].count;
            lowered |= lower(field, number == 0 ? 1 : 0, [&](Count value) {
                field = value;
                return offer(steps, allowance);
            });
        }
    }
    return lowered;
}

void Thinner::thin(const Budget& allowance) {
    drop_loops(allowance);
    for (bool again = true; again;) {
        again = drop_stretches(allowance);
        again = lower_numbers(allowance) || again;
    }
}

void Thinner::fold(const Budget& allowance) {
    std::unordered_map<RuleId, std::size_t> first_use;
    for (const Step& step : run_.steps) first_use.try_emplace(step.rule, first_use.size());
    walker_.budget().spend(10 * run_.steps.size());
    if (first_use.size() == run_.steps.size()) return;
    std::vector<Step> steps = run_.steps;
    std::ranges::stable_sort(steps, {}, [&](const Step& step) { return first_use.at(step.rule); });
    offer(steps, allowance);
    for (std::size_t i = 0; i < run_.steps.size() && allowance.lasts();) {
        steps = run_.steps;
        walker_.budget().spend(steps.size());
        const auto early = steps.begin() + static_cast<std::ptrdiff_t>(i);
        const auto late = std::ranges::find(early + 1, steps.end(), early->rule, &Step::rule);
        if (late != steps.end() && late->receivers.empty()) {
            // The later step goes back to the earlier; failing that, both go to where the later was.
            std::rotate(early + 1, late, late + 1);
            if (offer(steps, allowance)) continue;
            std::rotate(early, early + 2, late + 1);
            if (offer(steps, allowance)) continue;
        }
        ++i;
    }
}

void Thinner::drop_agents(const MemberTest& source, const Budget& allowance) {
    for (const StateId state : walker_.model().states.ids()) {
        lower(run_.start.agents[state], 0, [&](Count agents) {
            if (!allowance.lasts()) return false;
            walker_.go_to(run_.start);
            walker_.set(state, agents);
            auto taken = walker_.is_in(source) ? follow(walker_, run_.steps, course_, allowance) : std::nullopt;
            if (!taken) return false;
            run_.start.agents[state] = agents;
            run_.steps = std::move(*taken);
            run_.end = walker_.now();
            return true;
        });
    }
}

Run shortened(const Model& model, Run run, const Course& course, const Budget& budget) {
    if (run.steps.empty() || value_of(model.size_terms(true), run.start) >= omega) return run;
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
