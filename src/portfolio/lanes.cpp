#include "portfolio/lanes.hpp"

#include <mutex>

#include "model/analysis/classes.hpp"
#include "portfolio/race.hpp"
#include "portfolio/slices.hpp"
#include "portfolio/tunables.hpp"

namespace recount::portfolio {
namespace {

/// The methods of one clock that apply, each with its attempt.
std::vector<std::pair<const Method*, Result>> entrants(std::span<const Method> methods, Clock clock, const Task& task) {
    std::vector<std::pair<const Method*, Result>> started;
    for (const Method& method : methods) {
        std::unique_ptr<Attempt> attempt = method.clock == clock ? method.start(task) : nullptr;
        if (attempt) started.emplace_back(&method, Result{std::string(method.name), std::move(attempt)});
    }
    return started;
}

void note_facts(Lane& lane, const Facts& facts) {
    if (facts.growing) lane.facts.growing = facts.growing;
    if (facts.explored.up_to > lane.facts.explored.up_to)
        lane.facts = {facts.explored, facts.witness, lane.facts.growing};
}

/// If some method wins, it becomes the lane's result.
void hold_race(std::span<const Method> methods, Clock clock, const Task& task, std::uint64_t most_work,
               const Budget& budget, Lane& lane) {
    auto started = entrants(methods, clock, task);
    if (started.empty()) return;
    std::mutex mutex;
    std::vector<Racer> racers;
    // A head start is for finding a run, which settles only these goals.
    const bool run_settles = task.question.goal == Goal::emptiness || task.question.goal == Goal::maximum;
    for (auto& [method, entry] : started) {
        const auto discard = [&, &attempt = entry.attempt] {
            Statistics figures;
            attempt->add_to(figures);
            const std::scoped_lock lock(mutex);
            if (!lane.result && figures.peak_nodes > lane.statistics.peak_nodes) attempt->add_to(lane.statistics);
            note_facts(lane, attempt->facts);
            attempt.reset();
        };
        racers.push_back({[&attempt = entry.attempt](const Budget& own) { return attempt->run(own); },
                          method->weight * entry.attempt->handicap,
                          run_settles && method->weight > 1 ? tuning::free_start : std::uint64_t{0},
                          discard,
                          {entry.method}});
    }
    std::optional<std::size_t> index;
    try {
        const Phase phase(clock == Clock::first ? "shortcut" : "fixed points", task.progress, lane.statistics);
        index = race(racers, task.model.states.size() + task.model.variables.size(), most_work, budget);
    } catch (const LimitReached& limit) {
        lane.reason = limit.what();
    }
    for (const Racer& racer : racers) note_cost(lane, racer.cost);
    if (!index) return;

    Result winner = std::move(started[*index].second);
    started.clear();
    winner.attempt->add_to(lane.statistics);
    const Phase phase(task.question.goal == Goal::description ? "description" : "witness", task.progress,
                      lane.statistics);
    winner.answer = with_plain_limits([&] { return winner.attempt->answer(budget); });
    if (task.known != nullptr && winner.answer.empty)
        throw Refuted("a run was found, and " + winner.method + " finds none");
    lane.statistics.method = winner.method;
    lane.result = std::move(winner);
}

bool may_shrink(const Lane& lane) {
    return lane.result && lane.result->answer.witness && !lane.result->answer.witness->minimal;
}

/// Throws LimitReached if no timed method answers. The facts are kept only if they are about the lane's own question.
Result ask_timed(std::span<const Method> methods, Task task, const Slicing& slicing, const Budget& budget, Lane& lane,
                 bool own_question) {
    task.ask = [&, plain = task](const Question& simpler, const Budget& part) {
        return ask_timed(methods, plain.about(simpler), slicing, part, lane, false);
    };
    auto started = entrants(methods, Clock::time, task);
    std::vector<SlicedJob> jobs;
    for (auto& [method, entry] : started) {
        const auto job = [&, &entry = entry](const Budget& slice) {
            const auto note = [&] {
                note_cost(lane, {entry.method, slice.elapsed()});
                if (own_question) note_facts(lane, entry.attempt->facts);
            };
            try {
                const bool settled = entry.attempt->run(slice);
                note();
                return settled;
            } catch (const LimitReached&) {
                note();
                throw;
            }
        };
        jobs.push_back({job, method->weight});
    }
    Result winner = std::move(started[dovetail(jobs, slicing, budget)].second);
    winner.answer = winner.attempt->answer(budget);
    return winner;
}

/// Asks for a witness with fewer agents until it is shown that there is none. That last answer is part of the proof.
void shrink_timed(std::span<const Method> methods, const Task& task, const Budget& budget, Lane& lane) {
    Answer& answer = lane.result->answer;
    OwnProof& proof = lane.result->attempt->proof.value();
    const Question whole = answer.maximum ? attaining(task.question, *answer.maximum) : task.question;
    if (!is_conservative(task.model) &&
        !std::ranges::all_of(whole.subqueries, [](const Subquery& each) { return each.witness_start() != nullptr; }))
        return;
    while (!answer.witness->minimal && task.model.size_of(answer.witness->run.start) > 0) {
        const Count agents = task.model.size_of(answer.witness->run.start);
        Question fewer;
        for (const Subquery& subquery : whole.subqueries)
            fewer.subqueries.push_back(with_sizes(task.model, subquery, {0, agents - 1}));
        Task smaller = task.about(fewer);
        smaller.known = &*answer.witness;
        smaller.most_agents.reset();
        const Result found = ask_timed(methods, smaller, {tuning::first_slice}, budget, lane, false);
        const OwnProof& bound = found.attempt->proof.value();
        if (bound.up_to && !proof.up_to) return;  // A smaller witness is not worth a weaker proof.
        proof.add("What follows is about witnesses with fewer agents than " + std::to_string(agents) + '.', bound);
        if (found.answer.empty) {
            proof.evidence.below_witness = bound.evidence.subqueries;
            break;
        }
        // The evidence for a maximum is about its bound, and stays. Any other goes with the run.
        if (!answer.maximum) proof.evidence.subqueries = bound.evidence.subqueries;
        answer.witness = found.answer.witness;
    }
    answer.witness->minimal = true;
}

}  // namespace

void note_cost(Lane& lane, const MethodCost& cost) {
    std::vector<MethodCost>& costs = lane.statistics.methods;
    auto entry = std::ranges::find(costs, cost.method, &MethodCost::method);
    if (entry == costs.end()) entry = costs.insert(entry, {cost.method});
    entry->seconds += cost.seconds;
    entry->work += cost.work;
}

double patience_after(const Task& task, double seconds) {
    return task.patience.value_or(std::max<double>(tuning::least_patience, seconds));
}

// A limit that comes after the verdict only ends the search for a smaller witness.
Lane run_counted(std::span<const Method> methods, const Task& task, const Budget& budget) {
    const Stopwatch clock;
    Lane lane;
    try {
        hold_race(methods, Clock::first, task, UINT64_MAX, budget, lane);
        if (!lane.result) hold_race(methods, Clock::work, task, UINT64_MAX, budget, lane);
        lane.seconds_to_verdict = clock.elapsed();
        if (may_shrink(lane) && (task.patience || task.model.states.size() <= tuning::patience_states)) {
            Task smaller = task;
            smaller.known = &*lane.result->answer.witness;
            hold_race(methods, Clock::work, smaller, task.patience ? UINT64_MAX : tuning::patience_work,
                      Budget(&budget, patience_after(task, clock.elapsed())), lane);
        }
    } catch (const LimitReached& limit) {
        lane.reason = limit.what();
    }
    lane.seconds = clock.elapsed();
    return lane;
}

Lane run_timed(std::span<const Method> methods, const Task& task, const std::function<void(double)>& rest,
               const Budget& budget) {
    const Stopwatch clock;
    Lane lane;
    try {
        lane.result = ask_timed(methods, task, {tuning::first_slice, rest}, budget, lane, true);
        lane.seconds_to_verdict = clock.elapsed();
        lane.statistics.method = lane.result->method;
        lane.result->attempt->add_to(lane.statistics);
        if (may_shrink(lane)) shrink_timed(methods, task, Budget(&budget, patience_after(task, clock.elapsed())), lane);
    } catch (const LimitReached& limit) {
        lane.reason = limit.what();
    }
    lane.seconds = clock.elapsed();
    return lane;
}

}  // namespace recount::portfolio
