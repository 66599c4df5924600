#pragma once

#include "engine/fixpoint/workspace.hpp"
#include "model/run.hpp"

namespace recount::engine {

/// Where a run is to be found. `closure` is post*(origin) if the direction is forward, else pre*(origin); it need be
/// right only on what `found` reaches or is reached from. `found` is a member of it.
struct RunSearch {
    Direction direction;
    CountingSet origin;
    CountingSet closure;
    Configuration found;
    CountingSet within;  ///< The run stays in it.
    std::vector<RuleId> rules;
};

/// A run between `found` and a member of `origin`. It is short, but finding it can cost much more than the closure did.
Run run_by_chaining(SetDiagrams& conditions, const RunSearch& search);

/// Replaces `point`, which `event` reaches from `before`, by a member of `before` that reaches it.
Step step_back(const Model& model, const Event& event, const CountingSet& before, sets::Point& point);

/// The step that one use of `event` stands for. `moved` has the number of agents for each of its instructions.
Step step_of(const Model& model, const Event& event, const std::vector<Count>& moved);

/// The run whose events, in their own direction, lead from `first` to `last` by these steps.
Run oriented_run(Direction direction, Configuration first, std::vector<Step> steps, Configuration last);

}  // namespace recount::engine
