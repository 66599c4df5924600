#pragma once

#include "engine/fixpoint/workspace.hpp"
#include "model/run.hpp"

namespace recount::engine {

/// Replaces `point`, which `event` reaches from `before`, by a member of `before` that reaches it.
Step step_back(const Model& model, const Event& event, const CountingSet& before, sets::Point& point);

/// The step that one use of `event` stands for. `moved` has the number of agents for each of its instructions.
Step step_of(const Model& model, const Event& event, const std::vector<Count>& moved);

}  // namespace recount::engine
