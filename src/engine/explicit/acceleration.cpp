#include "engine/explicit/acceleration.hpp"

namespace recount::engine {
namespace {

/// The step by this rule that fills other states, if there is one; its guard is not asked.
std::optional<Step> filling_step(Walker& walker, RuleId id) {
    const Rule& rule = walker.model().rules[id];
    const auto is_full = [&](StateId state) { return walker.count(state) == omega; };
    const auto changes = [&](Write write) { return walker.now().shared[write.variable] != write.value; };
    walker.budget().spend(1 + walker.receptions(rule).size() / 4);
    if (rule.signal == Signal::reliable || std::ranges::any_of(rule.writes, changes)) return std::nullopt;
    Step step{id, 1, {}};
    if (rule.partners.empty()) {
        if (rule.from != rule.to && !is_full(rule.from)) return std::nullopt;
        if (rule.from != rule.to && !is_full(rule.to)) step.times = omega;
    } else {
        walker.budget().spend(10);
        for (const auto [state, change] : rule.effect()) {
            if (change < 0 && !is_full(state)) return std::nullopt;
            if (change > 0 && !is_full(state)) step.times = omega;
        }
    }
    for (const auto [from, to] : walker.receptions(rule)) {
        if (is_full(from) && !is_full(to)) step.receivers.push_back({from, to, omega});
    }
    return step.times == omega || !step.receivers.empty() ? std::optional(std::move(step)) : std::nullopt;
}

}  // namespace

// States are looked at in the order in which they fill, so that each is filled by a short way.
std::vector<Step> accelerate(Walker& walker) {
    std::vector<Step> steps;
    std::vector<StateId> queue = walker.occupied();
    std::vector<bool> queued(walker.model().states.size());
    for (const StateId state : queue) queued[state] = true;
    const auto enqueue = [&](const Move& move) {
        if (!queued[move.to]) queue.push_back(move.to);
        queued[move.to] = true;
    };
    for (std::size_t before = SIZE_MAX; before != steps.size();) {
        before = steps.size();
        for (std::size_t next = 0; next < queue.size();) {
            for (const RuleId id : walker.rules_from(queue[next++])) {
                const Rule& rule = walker.model().rules[id];
                std::optional<Step> step = filling_step(walker, id);
                if (!step || !walker.can_fire(rule)) continue;
                const std::size_t mark = walker.mark();
                walker.take(*step);
                // A guard with an upper bound may let only a few through.
                if (!walker.can_fire(rule)) {
                    walker.back_to(mark);
                    continue;
                }
                std::ranges::for_each(rule.movers(), enqueue);
                std::ranges::for_each(step->receivers, enqueue);
                steps.push_back(std::move(*step));
            }
        }
    }
    return steps;
}

}  // namespace recount::engine
