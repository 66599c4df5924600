#pragma once

// Trace slicing: the part of a run that its end depends on. Going backwards, it counts the agents that are still wanted
// in each state. A step is kept only as far as it brings wanted agents that were not there before; its movers, and the
// agents that its guard asks for, are then wanted too. Every step is kept that changes a tested variable, or a state
// whose count has an upper bound.

#include "engine/explicit/walker.hpp"

namespace recount::engine {

/// The steps from `start` must lead into `target`, a set without post* or pre*; omega is allowed in both. The start of
/// the result has just the agents that are wanted, and its `end` is left empty. The agents that are left behind may be
/// in the way, so this is a proposal, which has to be followed to be sure. Nothing if the allowance ends first.
std::optional<Run> sliced_run(Walker& walker, const Configuration& start, const std::vector<Step>& steps,
                              const SetPtr& target, const Budget& allowance);

}  // namespace recount::engine
