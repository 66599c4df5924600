#include "model/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "model/analysis/membership.hpp"
#include "model/printing.hpp"

namespace recount {
namespace {

void add_to(Configuration& configuration, const Weights& change, Count times) {
    for (const auto [state, count] : change) {
        configuration.agents[state] = checked_add(configuration.agents[state], checked_multiply(count, times));
    }
}

Weights receivers_effect(const Step& step) {
    std::vector<Term> terms;
    for (const auto& [from, to, count] : step.receivers) {
        if (from) terms.push_back({*from, -count});
        if (to) terms.push_back({*to, count});
    }
    return collected(std::move(terms));
}

}  // namespace

void apply(const Model& model, const Step& step, Configuration& configuration) {
    const Rule& rule = model.rules[step.rule];
    add_to(configuration, receivers_effect(step), 1);
    add_to(configuration, rule.effect(), step.times);
    for (const auto [variable, value] : rule.writes) configuration.shared[variable] = value;
}

void append(std::vector<Step>& steps, Step step) {
    if (!steps.empty() && steps.back().rule == step.rule && step.receivers.empty()) {
        steps.back().times = checked_add(steps.back().times, step.times);
    } else {
        steps.push_back(std::move(step));
    }
}

Stepper::Stepper(const Model& model, const Budget* limits) : model_(model), limits_(limits) {
    for (const Rule& rule : model.rules) {
        if (rule.is_reception()) receptions_.emplace_back(rule.letter, rule.from, rule.to);
    }
    std::ranges::sort(receptions_);
}

bool Stepper::has_reception(LetterId letter, std::optional<StateId> from, std::optional<StateId> to) const {
    return std::ranges::binary_search(receptions_, std::tuple(letter, from, to));
}

std::vector<StateId> Stepper::forced_by(const Rule& rule) const {
    std::vector<StateId> states;
    if (rule.signal != Signal::reliable) return states;
    const auto letter_of = [](const auto& reception) { return std::get<0>(reception); };
    for (const auto& [letter, from, to] : std::ranges::equal_range(receptions_, rule.letter, {}, letter_of)) {
        if (!has_reception(letter, from, from)) states.push_back(*from);
    }
    return states;
}

std::optional<std::string> Stepper::take(const Step& step, Configuration& now) const {
    if (auto fault = misuse(step)) return fault;
    if (auto fault = firing_fault(step, now)) return fault;
    const Rule& rule = model_.rules[step.rule];
    std::vector<Write> overwritten = rule.writes;
    for (Write& old : overwritten) old.value = now.shared[old.variable];
    apply(model_, {step.rule, 1, step.receivers}, now);
    if (step.times == 1) return std::nullopt;
    std::optional<std::string> fault = repetition_fault(step, now);
    add_to(now, rule.effect(), fault ? -1 : step.times - 1);
    if (!fault) return fault;
    add_to(now, receivers_effect(step), -1);
    for (const auto [variable, value] : overwritten) now.shared[variable] = value;
    return fault;
}

std::optional<std::string> Stepper::misuse(const Step& step) const {
    if (step.rule >= model_.rules.size()) return "the model has no such rule";
    const Rule& rule = model_.rules[step.rule];
    if (rule.is_reception()) return "a reception never fires alone";
    if (step.times < 1) return "a rule fires at least once";
    for (const auto& [from, to, count] : step.receivers) {
        const bool resets = from && model_.is_counter(*from);
        if (!(resets ? rule : rule.as_written()).is_broadcast()) return "only a broadcast has receivers";
        if (count < 0) return "a number of receivers is negative";
        if (!has_reception(rule.letter, from, to)) {
            return "the model has no rule " +
                   spell(model_, Rule{from, to, Signal::reception, rule.as_written().letter});
        }
    }
    return std::nullopt;
}

std::optional<std::string> Stepper::firing_fault(const Step& step, Configuration& now) const {
    const Rule& rule = model_.rules[step.rule];
    const Weights sources = rule.sources();
    std::map<StateId, Count> needed;
    for (const auto [state, count] : sources) needed[state] = count;
    for (const Move& heard : step.receivers) {
        Count& sum = needed[*heard.from];
        sum = capped_sum(sum, heard.count);
    }
    for (const auto& [state, count] : needed) {
        if (now.agents[state] >= count) continue;
        if (model_.is_counter(state)) return fmt::format("it would take {} below 0", spell(model_, state));
        return fmt::format("it needs {} in {}, which holds {}", plural(count, "agent"), spell(model_, state),
                           now.agents[state]);
    }
    for (const StateId state : forced_by(rule)) {
        if (now.agents[state] == needed[state]) continue;
        return fmt::format("the broadcast is reliable, and not every agent in {} hears it", spell(model_, state));
    }
    if (!rule.guard) return std::nullopt;
    add_to(now, sources, -1);
    const bool allowed = contains(*rule.guard, now);
    add_to(now, sources, 1);
    if (allowed) return std::nullopt;
    return fmt::format("the other agents and the shared variables do not meet the guard {}",
                       spell(model_, *rule.as_written().guard));
}

// After the first firing the writes change nothing, so the later ones move along a line.
std::optional<std::string> Stepper::repetition_fault(const Step& step, const Configuration& now) const {
    const Rule& rule = model_.rules[step.rule];
    const Weights effect = rule.effect();
    for (const auto [state, change] : effect) {
        if (change >= 0 || now.agents[state] / -change >= step.times - 1) continue;
        return fmt::format("{} runs out{} before the rule has fired {} times", spell(model_, state),
                           model_.is_counter(state) ? "" : " of agents", step.times);
    }
    std::vector<SetPtr> conditions{enabled_set(rule)};
    for (const StateId state : forced_by(rule)) conditions.push_back(count_in(state, {0, rule.movers_in(state)}));
    const auto blocked =
        first_member(*negation(all_of(std::move(conditions))), now, effect, step.times - 2, Budget(limits_));
    if (!blocked) return std::nullopt;
    return fmt::format("the rule can fire only {} in a row, not {}", plural(*blocked + 1, "time"), step.times);
}

std::optional<RunFault> replay(const Model& model, const Run& run) {
    const Stepper stepper(model);
    Configuration now = run.start;
    for (std::size_t i = 0; i < run.steps.size(); ++i) {
        if (auto reason = stepper.take(run.steps[i], now)) return RunFault{i + 1, *reason};
    }
    if (now == run.end) return std::nullopt;
    return RunFault{
        0, fmt::format("the steps lead to {}, not to the stated end {}", spell(model, now), spell(model, run.end))};
}

std::optional<Run> up_to_first(const Model& model, const Run& run, const SetExpr& set, const Budget& budget) {
    Run part{run.start, {}, run.start};
    if (contains(set, part.end)) return part;
    for (const Step& step : run.steps) {
        apply(model, part.steps.emplace_back(Step{step.rule, 1, step.receivers}), part.end);
        const Weights effect = model.rules[step.rule].effect();
        const std::optional<Count> more = first_member(set, part.end, effect, step.times - 1, budget);
        part.steps.back().times += more.value_or(step.times - 1);
        add_to(part.end, effect, part.steps.back().times - 1);
        if (more) return part;
    }
    return std::nullopt;
}

}  // namespace recount
