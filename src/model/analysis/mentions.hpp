#pragma once

#include "model/evidence.hpp"

namespace recount {

/// The states and variables that a set without closures mentions; of a cube, those that it lists. In order, each once.
std::vector<Coordinate> mentioned_in(const SetPtr& set);

/// The work of one pass over a rule's guard. Many rules may share a long guard, so whatever makes such a pass for each
/// rule spends this much, and can then be stopped. It is 0 for a short guard.
inline std::uint64_t guard_work(const Rule& rule) { return rule.guard ? rule.guard->length / 32 * 32 : 0; }

/// The variables that a rule tests or writes. In order, each once.
std::vector<VariableId> variables_of(const Rule& rule);

}  // namespace recount
