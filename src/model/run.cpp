#include "model/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "model/syntax.hpp"

namespace recount {
namespace {

class Replayer {
public:
    Replayer(const Model& model, Configuration start) : model_(model), rules_(model.rules), now_(std::move(start)) {
        std::ranges::stable_sort(rules_);
    }

    /// Takes the step, or says why it cannot be taken.
    std::optional<std::string> take(const Step& step) {
        if (auto fault = misuse_of_rules(step)) return fault;
        if (auto fault = first_firing_fault(step)) return fault;
        apply({step.rule, 1, step.receivers}, now_);
        const Rule& rule = step.rule;
        if (step.times == 1 || rule.from == rule.to) return std::nullopt;
        const Count watcher = rule.action == Action::observe && rule.observed == rule.from ? 1 : 0;
        if (now_.agents[rule.from] - watcher < step.times - 1) {
            return fmt::format("{} runs out of agents before the rule has fired {} times", name(rule.from), step.times);
        }
        apply({rule, step.times - 1, {}}, now_);
        return std::nullopt;
    }

    [[nodiscard]] const Configuration& now() const { return now_; }

private:
    [[nodiscard]] std::string name(StateId state) const { return spell(model_.states[state]); }

    [[nodiscard]] std::optional<std::string> missing(const Rule& rule) const {
        if (std::ranges::binary_search(rules_, rule)) return std::nullopt;
        return fmt::format("the model has no rule {}", spell(model_, rule));
    }

    [[nodiscard]] std::optional<std::string> misuse_of_rules(const Step& step) const {
        if (auto fault = missing(step.rule)) return fault;
        if (step.rule.action == Action::receive) return "a reception never fires alone";
        if (step.times < 1) return "a rule fires at least once";
        for (const Reception& heard : step.receivers) {
            if (step.rule.action != Action::send) return "only a broadcast has receivers";
            if (heard.count < 0) return "a number of receivers is negative";
            if (auto fault = missing({heard.from, heard.to, Action::receive, step.rule.symbol})) return fault;
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<std::string> first_firing_fault(const Step& step) const {
        const Rule& rule = step.rule;
        if (rule.action == Action::read && now_.reg != rule.symbol) {
            return fmt::format("the register holds {}, not {}", spell(model_.symbols[now_.reg]),
                               spell(model_.symbols[rule.symbol]));
        }
        std::map<StateId, Count> needed{{rule.from, 1}};
        if (rule.action == Action::observe) ++needed[rule.observed];
        for (const Reception& heard : step.receivers) {
            Count& sum = needed[heard.from];
            sum = heard.count > unbounded - sum ? unbounded : sum + heard.count;
        }
        for (const auto& [state, count] : needed) {
            if (now_.agents[state] < count) {
                return fmt::format("it needs {} in {}, which holds {}", plural(count, "agent"), name(state),
                                   now_.agents[state]);
            }
        }
        return std::nullopt;
    }

    const Model& model_;
    std::vector<Rule> rules_;
    Configuration now_;
};

}  // namespace

Count Configuration::size() const { return std::accumulate(agents.begin(), agents.end(), Count{0}, checked_add); }

void apply(const Step& step, Configuration& configuration) {
    const auto move = [&](StateId from, StateId to, Count count) {
        configuration.agents[from] -= count;
        configuration.agents[to] = checked_add(configuration.agents[to], count);
    };
    for (const Reception& heard : step.receivers) move(heard.from, heard.to, heard.count);
    move(step.rule.from, step.rule.to, step.times);
    if (step.rule.action == Action::write) configuration.reg = step.rule.symbol;
}

void append(std::vector<Step>& steps, Step step) {
    if (!steps.empty() && steps.back().rule == step.rule && step.receivers.empty()) {
        steps.back().times = checked_add(steps.back().times, step.times);
    } else {
        steps.push_back(std::move(step));
    }
}

std::optional<RunFault> replay(const Model& model, const Run& run) {
    Replayer replayer(model, run.start);
    for (std::size_t i = 0; i < run.steps.size(); ++i) {
        if (auto reason = replayer.take(run.steps[i])) return RunFault{i + 1, *reason};
    }
    if (replayer.now() == run.end) return std::nullopt;
    return RunFault{0, fmt::format("the steps lead to {}, not to the stated end {}", spell(model, replayer.now()),
                                   spell(model, run.end))};
}

}  // namespace recount
