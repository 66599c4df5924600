#pragma once

// Rules compiled to operations on counting sets. pre* is post* of the reversed rules, so an event is always applied
// forwards; it remembers the kind of step that it came from.

#include <memory>

#include "engine/diagrams/conditions.hpp"
#include "engine/events/hearing.hpp"

namespace recount::engine {

/// Any number of agents go from one state to another, one after the other, each while the others are in `guard`.
/// Agents that leave go to the shadow of their state, and those that arrive come from it.
struct Transfer {
    Level from = 0;
    Level to = 0;
    CountingSet guard;
};

/// `before`, then the hearing if there is one, then `after`.
struct Event {
    StepKind kind;
    Direction direction = Direction::forward;
    Program before;
    std::shared_ptr<const Hearing> hearing;
    Program after;
    /// Set if the event uses its kind of step any number of times, and not once. `before` then does just that.
    std::optional<Transfer> transfer;
    /// Whether no transfer stands for its repeats, as for a meeting or a reliable broadcast.
    bool unaccelerated = false;

    /// The highest and the lowest level that it tests or changes.
    [[nodiscard]] std::pair<Level, Level> span() const;
    /// What `set` reaches by the event. It may or may not hold `set` itself.
    [[nodiscard]] CountingSet operator()(const CountingSet& set) const;
};

/// The program that gives these variables every value.
Program forgetting(const Layout& layout, const std::vector<VariableId>& variables);

Event transfer_event(const StepKind& kind, Direction direction, const Transfer& transfer);

/// Where a guard that is no counting set is looked at. Elsewhere it counts as `otherwise`.
struct GuardScope {
    std::optional<CountingSet> set;  ///< Without one, no linear condition is looked at.
    bool otherwise = false;
};

/// Events whose least fixed point is the closure under `rules` in this direction, from a start inside `within` and by
/// steps that stay there. The rules must include every reception of a letter that one of them sends reliably.
/// The `forgotten` variables, in order, may have any value at any time.
std::vector<Event> compile(SetDiagrams& conditions, const std::vector<RuleId>& rules, Direction direction,
                           const CountingSet& within, const GuardScope& scope,
                           const std::vector<VariableId>& forgotten = {});

/// For each kind of step, which is no free move, the event that takes it exactly once. Receptions come from `rules`.
std::vector<Event> single_steps(SetDiagrams& conditions, const std::vector<RuleId>& rules, Direction direction,
                                const GuardScope& scope, const std::vector<StepKind>& kinds);

}  // namespace recount::engine
