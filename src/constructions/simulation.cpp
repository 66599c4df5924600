// Boost's distributions, unlike the standard library's, give the same numbers everywhere.

#include "constructions/simulation.hpp"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>
#include <cmath>
#include <map>

#include "engine/fixpoint/workspace.hpp"
#include "engine/order/order.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "model/counters.hpp"

namespace recount::constructions {
namespace {

/// The ordered pair of states that a rule of a population protocol is for.
struct Encounter {
    StateId initiator;
    StateId responder;
    double rules = 1;  ///< How many rules this pair has.
};

/// One for each rule; or none, if the model is no population protocol.
std::vector<Encounter> encounters_of(const Model& model, const Budget& budget) {
    if (!is_conservative(model) || !model.variables.empty()) return {};
    std::vector<Encounter> encounters;
    std::map<std::pair<StateId, StateId>, double> rules;
    for (const Rule& rule : model.rules) {
        budget.spend(1);
        const bool meets = !rule.guard && rule.partners.size() == 1 && rule.partners.front().count == 1;
        const auto responder = meets                   ? rule.partners.front().from
                               : rule.partners.empty() ? observed_state(rule)
                                                       : std::nullopt;
        if (!rule.from || !responder || rule.signal != Signal::none) return {};
        encounters.push_back({*rule.from, *responder});
        ++rules[{*rule.from, *responder}];
    }
    for (Encounter& each : encounters) each.rules = rules[{each.initiator, each.responder}];
    return encounters;
}

class RandomScheduler {
public:
    RandomScheduler(const Model& model, std::uint64_t seed, const Budget& budget)
        : model_(model),
          budget_(budget),
          random_(seed),
          clock_(~seed),
          encounters_(encounters_of(model, budget)),
          listeners_(model.letters.size()) {
        for (const Rule& rule : model.rules) {
            budget.spend(1);
            if (rule.is_reception()) listeners_[rule.letter][*rule.from].push_back(rule.to);
            sources_.push_back(rule.sources());
        }
    }

    /// In a population protocol, an ordered pair of agents is chosen uniformly, and then one of its rules.
    [[nodiscard]] bool chooses_pairs() const { return !encounters_.empty(); }

    Configuration start(const Box& box) {
        Configuration chosen;
        for (const Interval range : box.agents) chosen.agents.push_back(uniform(range));
        for (const std::vector<bool>& allowed : box.values) {
            ValueId& value = chosen.shared.emplace_back();
            do {
                budget_.spend(1);
                value = static_cast<ValueId>(uniform({0, static_cast<Count>(allowed.size()) - 1}));
            } while (!allowed[value]);
        }
        return chosen;
    }

    /// Returns the interactions up to and with this step, which are 1 unless pairs are chosen; or 0 in a deadlock.
    double step(Configuration& now) {
        double total = 0;
        enabled_.clear();
        for (std::uint32_t id = 0; id < model_.rules.size(); ++id) {
            budget_.spend(1);
            const double count = ways(RuleId{id}, now);
            if (count > 0) enabled_.emplace_back(RuleId{id}, count);
            total += count;
        }
        if (total == 0) return 0;
        if (std::isinf(total)) throw LimitReached("there are too many ways to choose the agents that meet");
        double left = boost::random::uniform_real_distribution<double>(0, total)(random_);
        Step chosen;
        for (auto rule = enabled_.begin(); rule != enabled_.end() && left >= 0; ++rule) {
            chosen.rule = rule->first;
            left -= rule->second;
        }
        if (model_.rules[chosen.rule].as_written().is_broadcast()) add_receivers(chosen, now);
        add_implied_receivers(model_.rules[chosen.rule], now, chosen.receivers);
        apply(model_, chosen, now);
        return chooses_pairs() ? interactions_until(total, static_cast<double>(model_.size_of(now))) : 1;
    }

private:
    /// Idle meetings change nothing, so the wait for one of the `active` pairs is geometric, and is drawn at once.
    double interactions_until(double active, double agents) {
        const double chance = active / (agents * (agents - 1));
        const double drawn = boost::random::uniform_real_distribution<double>(0, 1)(clock_);
        return chance >= 1 ? 1 : 1 + std::floor(std::log1p(-drawn) / std::log1p(-chance));
    }

    Count uniform(Interval range) {
        return boost::random::uniform_int_distribution<Count>(range.low, range.high)(random_);
    }
    Count share(Count agents, double chance) {
        return agents == 0 || chance == 1
                   ? agents
                   : std::clamp<Count>(boost::random::binomial_distribution<Count>(agents, chance)(random_), 0, agents);
    }

    /// A guard speaks of the agents other than the movers, so these are taken out of `now` while it is asked.
    [[nodiscard]] bool meets_guard(RuleId id, Configuration& now) const {
        const SetPtr& guard = model_.rules[id].guard;
        if (!guard) return true;
        budget_.poll();
        for (const auto [state, count] : sources_[id]) now.agents[state] -= count;
        const bool holds = contains(*guard, now);
        for (const auto [state, count] : sources_[id]) now.agents[state] += count;
        return holds;
    }

    /// The weight of a rule in the choice of the next step. `now` is left as it was.
    [[nodiscard]] double ways(RuleId id, Configuration& now) const {
        if (model_.rules[id].is_reception()) return 0;
        if (chooses_pairs()) {
            const auto [initiator, responder, rules] = encounters_[id];
            const Count responders = now.agents[responder] - (initiator == responder ? 1 : 0);
            return static_cast<double>(now.agents[initiator]) * static_cast<double>(responders) / rules;
        }
        double product = 1;
        for (const auto [state, count] : sources_[id]) {
            if (now.agents[state] < count) return 0;
            if (model_.is_counter(state)) continue;  // Lowering a counter involves no choice of agents.
            for (Count i = 0; i < count && !std::isinf(product); ++i)
                product *= static_cast<double>(now.agents[state] - i);
        }
        return meets_guard(id, now) ? product : 0;
    }

    void add_receivers(Step& step, const Configuration& now) {
        const Rule& rule = model_.rules[step.rule].as_written();
        for (const auto& [state, targets] : listeners_[rule.letter]) {
            Count hearing = share(now.agents[state] - rule.movers_in(state), rule.signal == Signal::reliable ? 1 : 0.5);
            for (std::size_t i = 0; i < targets.size(); ++i) {
                step.receivers.push_back(
                    {state, targets[i], share(hearing, 1 / static_cast<double>(targets.size() - i))});
                hearing -= step.receivers.back().count;
            }
        }
    }

    const Model& model_;
    const Budget& budget_;
    boost::random::mt19937_64 random_;
    boost::random::mt19937_64 clock_;  ///< Apart from `random_`, so that counting interactions changes no run.
    std::vector<Encounter> encounters_;
    std::vector<std::map<StateId, std::vector<std::optional<StateId>>>> listeners_;
    std::vector<Weights> sources_;
    std::vector<std::pair<RuleId, double>> enabled_;
};

struct RandomRun {
    bool reached = false;
    std::uint64_t steps = 0;
    double interactions = 0;
    double agents = 0;
};

void add_duration(const RandomRun& run, Durations& durations) {
    if (!run.reached) return;
    durations.interactions.push_back(run.interactions);
    durations.parallel_time.push_back(run.steps == 0 ? 0 : run.interactions / run.agents);
}

}  // namespace

Estimate simulate(const Model& model, const Experiment& experiment, const Budget& budget) {
    if (experiment.to->has_closure && experiment.to->has_linear) {
        throw InputError(
            "a target with post* or pre* must be a counting set; it cannot compare two counts or take a remainder");
    }
    std::optional<engine::Workspace> workspace;
    if (experiment.to->has_closure)
        workspace.emplace(model, engine::variable_order(model, {experiment.to}, budget), budget);
    const engine::CountingSet* target = workspace ? &workspace->evaluator().evaluate(*experiment.to).value : nullptr;
    const auto arrived = [&](const Configuration& now) {
        return workspace ? contains(*target, workspace->layout().point_of(now)) : contains(*experiment.to, now);
    };
    Estimate estimate{experiment.seed, experiment.step_limit};
    RandomScheduler scheduler(model, experiment.seed, budget);
    if (scheduler.chooses_pairs()) estimate.durations.emplace();
    const auto random_run = [&] {
        Configuration now = scheduler.start(experiment.from);
        for (RandomRun run;; ++run.steps) {
            budget.poll();
            run.reached = arrived(now);
            const double waited = run.reached || run.steps == experiment.step_limit ? 0 : scheduler.step(now);
            run.interactions += waited;
            if (waited > 0) continue;
            if (estimate.durations) run.agents = static_cast<double>(model.size_of(now));
            return run;
        }
    };
    try {
        while (estimate.runs() < experiment.runs) {
            const RandomRun run = random_run();
            if (estimate.durations) add_duration(run, *estimate.durations);
            if (run.reached) {
                estimate.steps.push_back(run.steps);
            } else {
                ++(run.steps == experiment.step_limit ? estimate.cut_short : estimate.deadlocked);
            }
        }
    } catch (const LimitReached& limit) {
        if (estimate.runs() == 0) throw;
        estimate.reason = limit.what();
    }
    std::ranges::sort(estimate.steps);
    return estimate;
}

}  // namespace recount::constructions
