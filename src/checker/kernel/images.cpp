#include "checker/kernel/images.hpp"

#include <ranges>
#include <set>

namespace recount::checker {

// Nobody hears twice, because all moves out of a state come before any move into it. Where receptions form a cycle,
// those who arrive too early wait in the state's shadow. Backwards the receptions are reversed, and the same states are
// forced: an agent that is in one of them afterwards cannot have stayed there. Agents that leave
// the system go to the shadow, before all other moves; backwards they come from it, after all others.
Hearing Images::hearing(const Rule& rule, bool forward, const std::function<bool(const Move&)>& wanted) {
    const bool reliable = rule.signal == Signal::reliable;
    std::map<Level, std::set<Level>> targets;
    std::set<Level> forced;
    std::set<Level> leaving;
    for (const Id state : system.letter(rule).forced) forced.insert(diagrams.state_level(state));
    for (const Move& reception : system.letter(rule).receptions) {
        if (reception.from == reception.to || !(reliable || wanted(reception))) continue;
        const Level from = diagrams.state_level(*reception.from);
        targets.try_emplace(from);
        if (!reception.to) {
            leaving.insert(from);
            continue;
        }
        const Level to = diagrams.state_level(*reception.to);
        targets.try_emplace(to);
        targets[forward ? from : to].insert(forward ? to : from);
    }
    Hearing heard;
    for (const Level level : forward ? leaving : std::set<Level>{})
        heard.actions.insert(heard.actions.end(), {{Hearing::Action::move, level, level + 1},
                                                   {Hearing::Action::empty, level + 1},
                                                   {Hearing::Action::forget, level + 1}});
    std::map<Level, bool> finished;
    std::set<Level> shadowed;
    const std::function<void(Level)> visit = [&](Level from) {
        if (!finished.emplace(from, false).second) return;
        for (const Level to : targets[from]) visit(to);
        for (const Level to : targets[from]) {
            if (!finished[to] && shadowed.insert(to).second) heard.actions.push_back({Hearing::Action::vacate, to + 1});
            heard.actions.push_back({Hearing::Action::move, from, finished[to] ? to : to + 1});
        }
        if (reliable && forced.contains(from)) heard.actions.push_back({Hearing::Action::vacate, from});
        if (shadowed.contains(from)) {
            heard.actions.push_back({Hearing::Action::move, from + 1, from});
            heard.actions.push_back({Hearing::Action::forget, from + 1});
        }
        finished[from] = true;
    };
    for (const auto& entry : targets) {
        visit(entry.first);
        heard.levels.push_back(entry.first);
    }
    for (const Level level : forward ? std::set<Level>{} : leaving)
        heard.actions.push_back({Hearing::Action::move, level + 1, level});
    bundle(heard.actions);
    return heard;
}

// Moves commute if none leaves a level that another enters. Listed by their upper levels, they take one pass.
void Images::bundle(std::vector<Hearing::Action>& actions) {
    for (auto first = actions.begin(), last = first; first != actions.end(); first = std::max(last, first + 1)) {
        std::map<Level, bool> entered;
        last = std::find_if_not(first, actions.end(), [&](const Hearing::Action& next) {
            return next.kind == Hearing::Action::move && !entered.emplace(next.from, false).first->second &&
                   entered.emplace(next.to, true).first->second;
        });
        const auto top = [](const Hearing::Action& move) { return std::min(move.from, move.to); };
        std::ranges::stable_sort(first, last, std::greater{}, top);
        for (auto move = first; move != last; ++move)
            first->moves = joined({top(*move), Change::count, move->from, move->to, first->moves});
    }
}

Images::Changes Images::changes_of(const std::vector<Move>& movers, const std::vector<Write>& writes,
                                   bool forward) const {
    Changes changes;
    const auto add = [&](std::optional<StateId> state, Count Change::*part, Count count) {
        if (!state) return;
        Count& total = changes[diagrams.state_level(*state)].*part;
        total = moved(total, count);
    };
    for (const auto& [from, to, count] : movers) {
        add(forward ? from : to, &Change::take, count);
        add(forward ? to : from, &Change::give, count);
    }
    for (const auto [variable, value] : writes) {
        if (system.model.variables[variable].size == 1) continue;  // It has that value already.
        changes[diagrams.variable_level(variable)] = {.kind = forward ? Change::write : Change::unwrite, .give = value};
    }
    return changes;
}

Id Images::joined(const Change& change) {
    const Id list = list_ids_.try_emplace(change, static_cast<Id>(lists_.size())).first->second;
    if (list == lists_.size()) lists_.push_back(change);
    return list;
}

Id Images::list_of(const Changes& changes) {
    Id list = 0;
    for (const auto& [level, c] : std::views::reverse(changes)) list = joined({level, c.kind, c.take, c.give, list});
    return list;
}

Firing Images::firing_of(const Changes& changes, Ref guard, bool forward, const Hearing* hearing) {
    Firing firing{forward, guard, list_of(changes), hearing};
    firing.top = std::min(lists_[firing.changes].level, hearing ? hearing->levels[0] : below_all);
    for (const auto& [level, change] : std::views::reverse(changes)) {
        if (change.kind != Change::count || change.take == change.give) continue;
        if (hearing != nullptr && std::ranges::binary_search(hearing->levels, level)) continue;
        firing.counter = level;
        firing.drains = change.take > change.give;
        firing.fills = firing.fills || !firing.drains;
    }
    return firing;
}

Firing Images::with_receivers(const Rule& rule, const Hearing& hearing, bool forward, Approximation approximation) {
    if (hearing.levels.empty()) return without_receivers(rule, forward, approximation);
    const Changes changes = changes_of(rule.movers, rule.writes, forward);
    Firing firing = firing_of(changes, guard_(rule, approximation), forward, &hearing);
    Changes before;
    Changes after;
    for (const auto& [level, change] : changes) {
        if (change.kind != Change::count) (forward ? before : after)[level] = change;
        if (change.kind == Change::count && change.take > 0) before[level].take = change.take;
        if (change.kind == Change::count && change.give > 0) after[level].give = change.give;
    }
    firing.changes = list_of(before);
    firing.later_changes = list_of(after);
    return firing;
}

Firing Images::without_receivers(const Rule& rule, bool forward, Approximation approximation,
                                 std::optional<Move> receiver) {
    Ref guard = guard_(rule, approximation);
    std::vector<Move> movers = rule.movers;
    if (receiver) {
        // This agent is taken out with the movers, but the guard counts it among the others.
        guard = shifted(guard, all_points, list_of({{diagrams.state_level(*receiver->from), {.take = 1}}}));
        movers.push_back(*receiver);
    }
    if (rule.signal == Signal::reliable) {
        for (const Id state : system.letter(rule).forced)
            guard = diagrams.both(guard, diagrams.in_range(diagrams.state_level(state), {0, 0}));
    }
    return firing_of(changes_of(movers, rule.writes, forward), guard, forward);
}

Firing Images::single_move(const Move& move, bool forward) {
    return firing_of(changes_of({move}, {}, forward), all_points, forward);
}

Ref Images::image(Ref set, const Firing& firing) {
    if (firing.hearing == nullptr) return shifted(set, firing.guard, firing.changes);
    set = shifted(set, firing.forward ? firing.guard : all_points, firing.changes);
    for (const Hearing::Action& action : firing.hearing->actions) {
        if (set == no_points) break;
        set = after_action(set, action);
    }
    return shifted(set, firing.forward ? all_points : firing.guard, firing.later_changes);
}

Ref Images::after_action(Ref set, const Hearing::Action& action) {
    switch (action.kind) {
        case Hearing::Action::move:
            return moving(set, action.moves);
        case Hearing::Action::vacate:
            return diagrams.both(set, diagrams.in_range(action.from, {0, 0}));
        case Hearing::Action::empty:
            return shifted(set, all_points, list_of({{action.from, {.kind = Change::write}}}));
        default:
            return shifted(set, all_points, list_of({{action.from, {.kind = Change::unwrite}}}));
    }
}

/// { m + give : m + take in `set`, m in `guard` }. The guard sees a variable as it is before the write.
Ref Images::shifted(Ref set, Ref guard, Id changes) {
    if (changes == 0 || set == no_points || guard == no_points) return diagrams.both(set, guard);
    return diagrams.remembered({set, guard, 0, Diagrams::first_free + changes}, [&] {
        const Level level = std::min({diagrams.top(set), diagrams.top(guard), lists_[changes].level});
        const Change change = level == lists_[changes].level ? lists_[changes] : Change{.next = changes};
        const Ref source = change.kind == Change::unwrite ? diagrams.child(set, level, change.give) : set;
        const Count give = change.kind == Change::count ? change.give : 0;
        std::vector<Ref> overwritten;
        Diagrams::Builder node(diagrams);
        node.add(give, no_points);
        const auto visit = [&](Count, Count end, auto next) {
            const Ref below = shifted(next[0], next[1], change.next);
            if (change.kind == Change::write) overwritten.push_back(below);
            return change.kind == Change::write || node.add(moved(end, give), below);
        };
        diagrams.stretches<2>(level, {source, guard}, visit, {change.take, 0});
        if (change.kind != Change::write) return node.finish(level);
        return diagrams.in_range(level, {change.give, change.give}, diagrams.united(std::move(overwritten)));
    });
}

bool Images::leads(Ref set, Ref guard, Id changes, Ref goal) {
    if (set == no_points || guard == no_points || goal == no_points) return false;
    if (changes == 0) return !diagrams.covered(set, complement(guard), complement(goal));
    return no_points != diagrams.remembered({set, guard, goal, Diagrams::first_free + changes}, [&] {
        const Level level =
            std::min({diagrams.top(set), diagrams.top(guard), diagrams.top(goal), lists_[changes].level});
        const Change change = level == lists_[changes].level ? lists_[changes] : Change{.next = changes};
        const bool writes = change.kind == Change::write;
        const Ref after = writes ? diagrams.child(goal, level, change.give) : goal;
        const auto misses = [&](Count, Count, auto next) { return !leads(next[0], next[1], change.next, next[2]); };
        const std::array<Count, 3> offsets{change.take, 0, writes ? 0 : change.give};
        return diagrams.stretches<3>(level, {set, guard, after}, misses, offsets) ? no_points : all_points;
    });
}

/// The set with any number of agents added at `level`.
Ref Images::raised(Ref set, Level level) {
    const Level top = diagrams.top(set);
    if (top > level) return set;
    return diagrams.remembered({set, level, 0, Diagrams::raising}, [&] {
        return diagrams.mapped<1>(top, {set}, [&, so_far = no_points](auto next) mutable {
            if (top < level) return raised(next[0], level);
            so_far = diagrams.either(so_far, next[0]);
            return so_far;
        });
    });
}

/// The set after any number of agents have made each of the moves.
Ref Images::moving(Ref set, Id moves) {
    if (set <= all_points || moves == 0) return set;
    return diagrams.remembered({set, moves, 0, Diagrams::moving}, [&] {
        const Level top = diagrams.top(set);
        const auto [level, kind, from, to, rest] = lists_[moves];
        if (top >= level) return swept(moving(set, rest), static_cast<Level>(from), static_cast<Level>(to));
        return diagrams.mapped<1>(top, {set}, [&](auto next) { return moving(next[0], moves); });
    });
}

// At the upper of the two levels, the result Y and the set X have Y[v] = X[v] | step(Y[w]). If the agents leave that
// level then w = v + 1, `step` adds one below, and an endless supply adds any number. Otherwise w = v - 1, and `step`
// takes one. While X stays the same, a Y that repeats is final; and one that has grown keeps growing, so that it can
// stand for X, which makes for far fewer different unions.
Ref Images::swept(Ref set, Level from, Level to) {
    const bool down = from < to;
    const Id step = list_of({{std::max(from, to), {.take = down ? 0 : 1, .give = down ? 1 : 0}}});
    std::vector<std::tuple<Count, Count, Ref>> given;
    diagrams.stretches<1>(std::min(from, to), {set}, [&](Count low, Count end, auto next) {
        given.emplace_back(low, end, next[0]);
        return true;
    });
    std::vector<std::pair<Count, Ref>> parts;
    Ref current = no_points;
    if (down) {
        current = raised(std::get<2>(given.back()), to);
        parts.emplace_back(unbounded, current);
        given.pop_back();
        std::ranges::reverse(given);
    }
    for (const auto& [low, end, child] : given) {
        bool growing = false;
        for (Count done = 0; done < end - low; ++done) {
            diagrams.tick();
            const Ref previous = current;
            current = diagrams.either(growing ? previous : child, shifted(previous, all_points, step));
            const bool is_final = current == previous;
            const Count end_going_up = is_final ? end : moved(low, done + 1);
            parts.emplace_back(down ? end - done : end_going_up, current);
            if (is_final) break;
            growing = growing || (done + 1 < end - low && diagrams.covered(previous, current));
        }
    }
    if (down) std::ranges::reverse(parts);
    Diagrams::Builder node(diagrams);
    for (const auto& [end, child] : parts) node.add(end, child);
    return node.finish(std::min(from, to));
}

}  // namespace recount::checker
