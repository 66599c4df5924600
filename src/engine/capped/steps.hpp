#pragma once

#include "engine/events/events.hpp"
#include "sets/caps.hpp"

namespace recount::engine {

/// The steps that begin with agents only in the states that a set occupies, one firing at a time. A protocol whose
/// states are tuples of fields occupies few of them.
struct CappedSteps {
    /// A linear condition in a guard is taken to allow the step, unless only `sure` steps are wanted.
    CappedSteps(SetDiagrams& conditions, const CountingSet& set, Direction way, bool sure = false);

    Direction direction;
    CountingSet scope;          ///< No other state is occupied. A broadcast is right only if it begins here.
    std::vector<RuleId> rules;  ///< The rules whose movers may be there, receptions too.
    std::vector<Event> whole;   ///< One for each that is no reception, with any receivers.
};

/// The least subset of `allowed` that holds each class with a member in `start`, or with one that is a step in this
/// direction away from the result. Only finitely many sets can come about, so this always ends.
CountingSet capped_closure(SetDiagrams& conditions, const sets::Caps& caps, Direction direction,
                           const CountingSet& start, const CountingSet& allowed);

}  // namespace recount::engine
