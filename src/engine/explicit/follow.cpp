#include "engine/explicit/follow.hpp"

#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// The step's receivers, as far as their agents are there, plus those that a reliable broadcast forces to move.
std::vector<Move> possible_receivers(Walker& walker, const Step& step) {
    const Rule& rule = walker.model().rules[step.rule];
    std::vector<Move> receivers;
    const auto add = [&](StateId from, std::optional<StateId> to, Count most) {
        const Count count = std::min(most, walker.count(from));
        if (count == 0 || from == to) return;
        walker.set(from, walker.count(from) - count);
        const auto same =
            std::ranges::find_if(receivers, [&](const Move& move) { return move.from == from && move.to == to; });
        walker.budget().spend(4 + receivers.size() / 8);
        if (same == receivers.end()) return receivers.push_back({from, to, count});
        same->count += count;
    };
    const std::size_t mark = walker.mark();
    walker.depart(rule);
    for (const auto& [from, to, count] : step.receivers) add(*from, to, count);
    if (rule.signal == Signal::reliable) {
        walker.budget().spend(walker.receptions(rule).size() / 4);
        for (const auto [from, to] : walker.receptions(rule)) {
            if (walker.count(from) > 0 && walker.forces(rule, from)) add(from, to, unbounded);
        }
    }
    walker.back_to(mark);
    return receivers;
}

/// After how many of `most` more firings the walker is in the target, or else `most`.
Count firings_to_target(Walker& walker, RuleId rule, Count most, const MemberTest& target) {
    if (!target.set->has_closure)
        return walker.first_where(target.set, true, walker.model().rules[rule].effect(), most).value_or(most);
    const std::size_t mark = walker.mark();
    for (Count too_few = 0; too_few + 1 < most;) {
        const Count middle = too_few + (most - too_few) / 2;
        walker.take({rule, middle, {}});
        (walker.is_in(target) ? most : too_few) = middle;
        walker.back_to(mark);
    }
    return most;
}

/// How many of `most` more firings of a rule to take before the next look at the course: 0 if it cannot fire.
Count next_stride(Walker& walker, RuleId id, Count most, const Course& course) {
    const Rule& rule = walker.model().rules[id];
    const SetPtr& within = course.within.set;
    if (most <= (course.target.set->has_closure ? tuning::tested_closure_firings : tuning::tested_firings) ||
        (within && within->has_closure)) {
        return walker.can_fire(rule) && possible_receivers(walker, {id, 1, {}}).empty() ? 1 : 0;
    }
    const Count possible = walker.repetitions(rule, most);
    if (possible == 0) return 0;
    const Count stride = firings_to_target(walker, id, possible, course.target);
    return within ? walker.first_where(within, false, rule.effect(), stride).value_or(stride) : stride;
}

}  // namespace

std::optional<std::vector<Step>> follow(Walker& walker, std::span<const Step> steps, const Course& course,
                                        const Budget& allowance) {
    std::vector<Step> taken;
    if (!walker.is_in(course.within)) return std::nullopt;
    if (walker.is_in(course.target)) return taken;
    for (const Step& step : steps) {
        if (!walker.can_fire(walker.model().rules[step.rule])) continue;
        Step part{step.rule, 1, possible_receivers(walker, step)};
        for (Count left = step.times; part.times > 0;) {
            walker.take(part);
            left -= part.times;
            append(taken, std::move(part));
            walker.budget().spend(6);
            if (!walker.is_in(course.within)) return std::nullopt;
            if (walker.is_in(course.target)) return taken;
            if (!allowance.lasts()) return std::nullopt;
            part = {step.rule, left == 0 ? 0 : next_stride(walker, step.rule, left, course), {}};
        }
    }
    return std::nullopt;
}

}  // namespace recount::engine
