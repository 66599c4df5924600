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
#include "model/analysis/membership.hpp"
#include "model/counters.hpp"

namespace recount::constructions {
namespace {

class RandomScheduler {
public:
    RandomScheduler(const Model& model, std::uint64_t seed)
        : model_(model), random_(seed), listeners_(model.letters.size()) {
        for (const Rule& rule : model.rules) {
            if (rule.is_reception()) listeners_[rule.letter][*rule.from].push_back(rule.to);
            sources_.push_back(rule.as_written().sources());
            guards_.push_back(rule.guard || rule.counter_use ? enabled_set(rule) : nullptr);
        }
    }

    Configuration start(const Box& box) {
        Configuration chosen;
        for (const Interval range : box.agents) chosen.agents.push_back(uniform(range));
        for (const std::vector<bool>& allowed : box.values) {
            ValueId& value = chosen.shared.emplace_back();
            do {
                value = static_cast<ValueId>(uniform({0, static_cast<Count>(allowed.size()) - 1}));
            } while (!allowed[value]);
        }
        return chosen;
    }

    /// Returns false in a deadlock.
    bool step(Configuration& now) {
        double total = 0;
        enabled_.clear();
        for (std::uint32_t id = 0; id < model_.rules.size(); ++id) {
            const double count = ways(RuleId{id}, now);
            if (count > 0) enabled_.emplace_back(RuleId{id}, count);
            total += count;
        }
        if (total == 0) return false;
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
        return true;
    }

private:
    Count uniform(Interval range) {
        return boost::random::uniform_int_distribution<Count>(range.low, range.high)(random_);
    }
    Count share(Count agents, double chance) {
        return agents == 0 || chance == 1
                   ? agents
                   : std::clamp<Count>(boost::random::binomial_distribution<Count>(agents, chance)(random_), 0, agents);
    }

    [[nodiscard]] double ways(RuleId id, const Configuration& now) const {
        if (model_.rules[id].is_reception()) return 0;
        double product = 1;
        for (const auto [state, count] : sources_[id]) {
            if (now.agents[state] < count) return 0;
            for (Count i = 0; i < count && !std::isinf(product); ++i)
                product *= static_cast<double>(now.agents[state] - i);
        }
        return !guards_[id] || contains(*guards_[id], now) ? product : 0;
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
    boost::random::mt19937_64 random_;
    std::vector<std::map<StateId, std::vector<std::optional<StateId>>>> listeners_;
    std::vector<Weights> sources_;
    std::vector<SetPtr> guards_;  ///< Where each rule that has a guard or an update can fire.
    std::vector<std::pair<RuleId, double>> enabled_;
};

}  // namespace

Estimate simulate(const Model& model, const Experiment& experiment, const Budget& budget) {
    if (experiment.to->has_closure && experiment.to->has_linear) {
        throw InputError(
            "a target with post* or pre* must be a counting set; it cannot compare two counts or take a remainder");
    }
    std::optional<engine::Workspace> workspace;
    if (experiment.to->has_closure) workspace.emplace(model, engine::variable_order(model, {experiment.to}), budget);
    const engine::CountingSet* target = workspace ? &workspace->evaluator().evaluate(*experiment.to).value : nullptr;
    const auto arrived = [&](const Configuration& now) {
        return workspace ? contains(*target, workspace->layout().point_of(now)) : contains(*experiment.to, now);
    };
    RandomScheduler scheduler(model, experiment.seed);
    Estimate estimate{experiment.seed, experiment.step_limit};
    try {
        while (estimate.runs() < experiment.runs) {
            Configuration now = scheduler.start(experiment.from);
            for (std::uint64_t steps = 0;; ++steps) {
                if (steps % 16 == 0) budget.poll();
                if (arrived(now)) {
                    estimate.steps.push_back(steps);
                    break;
                }
                if (steps == experiment.step_limit || !scheduler.step(now)) {
                    ++(steps == experiment.step_limit ? estimate.cut_short : estimate.deadlocked);
                    break;
                }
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
