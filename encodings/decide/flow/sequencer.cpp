#include "encodings/decide/flow/sequencer.hpp"

#include <map>

#include "encodings/decide/bisection.hpp"
#include "encodings/decide/flow/traps.hpp"
#include "model/analysis/membership.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt::flows {

Sequencer::Sequencer(const Net& net, const Budget& budget)
    : net_(net),
      budget_(budget),
      stepper_(net.model, &budget),
      receptions_(receptions_by_letter(net.model)),
      steps_left_(tuning::sequenced_steps) {}

std::optional<Run> Sequencer::realise(const Flow& flow, const SetExpr& target, const SetPtr& region, bool thorough) {
    outside_ = region ? negation(region) : nullptr;
    std::optional<Run> run = attempt(flow, target, false, 0);
    stuck_ = rest_;
    for (int i = 0; !run && thorough && i < tuning::sequence_attempts; ++i)
        run = attempt(flow, target, i > 0, tuning::detours * net_.places());
    return run ? up_to_first(net_.model, *run, target, budget_) : std::nullopt;
}

// Where the plan fails, the run goes on at random for a while.
std::optional<Run> Sequencer::attempt(const Flow& flow, const SetExpr& target, bool shuffled,
                                      std::size_t detours_left) {
    rest_ = flow;
    std::vector<Step> steps;
    while (!contains(target, rest_.start)) {
        budget_.poll();
        if (steps_left_ == 0) return std::nullopt;
        --steps_left_;
        std::optional<Step> step = planned_step(shuffled);
        if (!step && detours_left-- > 0) step = any_step();
        if (!step) return std::nullopt;
        rest_ = rest_after(*step);
        append(steps, std::move(*step));
    }
    return Run{flow.start, std::move(steps), rest_.start};
}

std::optional<Step> Sequencer::planned_step(bool shuffled) {
    const std::size_t count = net_.transitions.size();
    const std::size_t offset = shuffled ? random_() : 0;
    std::optional<Step> unheard;
    for (const Portion portion : {Portion::all, Portion::all_but_one}) {
        for (std::size_t i = 0; i < count; ++i) {
            const std::size_t transition = (i + offset) % count;
            if (rest_.fired[transition] == 0) continue;
            const Rule& rule = net_.rule(transition);
            const bool awaited = rule.is_broadcast() && rest_.fires_any(net_.letters[rule.letter].receptions);
            std::optional<Step> step = step_of(transition, awaited ? 1 : rest_.fired[transition], portion);
            // A broadcast that nobody hears uses up a firing that later receptions may need, so it comes last.
            const bool wasted = step && awaited && step->receivers.empty();
            if (!step || (wasted && unheard)) continue;
            const Flow rest = rest_after(*step);
            const Net::Letter* letter = awaited ? &net_.letters[rule.letter] : nullptr;
            if (awaited && rest.fires_any(letter->receptions) && !rest.fires_any(letter->senders)) continue;
            if (breaks_a_trap(net_, rest, budget_)) continue;
            if (!wasted) return step;
            unheard = std::move(step);
        }
    }
    return unheard;
}

std::optional<Step> Sequencer::any_step() {
    const std::size_t count = net_.transitions.size();
    const std::size_t offset = random_();
    const Count most = random_() % 2 == 0 ? 1 : std::max<Count>(net_.model.size_of(rest_.start), 1);
    for (std::size_t i = 0; i < count; ++i) {
        if (auto step = step_of((i + offset) % count, most, Portion::all)) return step;
    }
    return std::nullopt;
}

std::optional<Step> Sequencer::step_of(std::size_t transition, Count most, Portion portion) const {
    const Rule& rule = net_.rule(transition);
    const auto marked = [&](Place place) { return net_.tokens(rest_.start, place) > 0; };
    const auto met = [&](const Places& need) { return std::ranges::any_of(need, marked); };
    if (rule.is_reception() || !std::ranges::all_of(net_.transitions[transition].needs, met)) return std::nullopt;
    Step step{net_.transitions[transition].rule, 1,
              rule.is_broadcast() ? receivers_of(rule, portion) : std::vector<Move>{}};
    const auto fires = [&](Count times) {
        return is_possible({step.rule, times, step.receivers}) ? std::optional(times) : std::nullopt;
    };
    step.times = fires(most) ? most : largest_attained(0, most - 1, fires);
    if (portion == Portion::all_but_one && step.times > 1) --step.times;
    return step.times > 0 ? std::optional(std::move(step)) : std::nullopt;
}

std::vector<Move> Sequencer::receivers_of(const Rule& sender, Portion portion) const {
    std::vector<Count> listening = rest_.start.agents;
    for (const auto [state, count] : sender.sources()) listening[state] -= count;
    std::map<std::pair<StateId, std::optional<StateId>>, Count> moved;
    const auto hear = [&](const Rule& reception, Count count) {
        if (count <= 0) return;
        listening[*reception.from] -= count;
        if (reception.from != reception.to) moved[{*reception.from, reception.to}] += count;
    };
    for (const std::size_t reception : net_.letters[sender.letter].receptions) {
        const Rule& rule = net_.rule(reception);
        hear(rule, std::min(rest_.fired[reception], listening[*rule.from] - (portion == Portion::all ? 0 : 1)));
    }
    // All the others must hear a reliable broadcast too. They stay where they are if they may.
    for (const bool staying : {true, false}) {
        for (const RuleId id : receptions_[sender.letter]) {
            const Rule& rule = net_.model.rules[id];
            if (sender.signal == Signal::reliable && (rule.from == rule.to) == staying)
                hear(rule, listening[*rule.from]);
        }
    }
    std::vector<Move> receivers;
    for (const auto& [ends, count] : moved) receivers.push_back({ends.first, ends.second, count});
    return receivers;
}

bool Sequencer::is_possible(const Step& step) const {
    budget_.poll();
    Configuration now = rest_.start;
    return !stepper_.take(step, now) &&
           !(outside_ && up_to_first(net_.model, {rest_.start, {step}, now}, *outside_, budget_));
}

Flow Sequencer::rest_after(const Step& step) const {
    Flow rest = rest_;
    apply(net_.model, step, rest.start);
    const auto use = [&](std::size_t transition, Count times) {
        rest.fired[transition] -= std::min(rest.fired[transition], times);
    };
    use(*net_.transition_of[step.rule], step.times);
    for (const Move& move : step.receivers) {
        for (const std::size_t reception : net_.letters[net_.model.rules[step.rule].letter].receptions) {
            if (net_.rule(reception).from == move.from && net_.rule(reception).to == move.to)
                use(reception, move.count);
        }
    }
    return rest;
}

}  // namespace recount::smt::flows
