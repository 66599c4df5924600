#pragma once

#include "engine/fixpoint/workspace.hpp"
#include "model/question.hpp"

namespace recount::engine {

/// Whether `find_supersets` has anything to try that the exact strategies do not.
bool has_simpler_supersets(const Model& model, const Subquery& subquery);

/// Closed sets that hold the source of a subquery, such that each part of its target is missed by one of them. Nothing
/// if none were found, which shows nothing.
std::optional<std::vector<CountingSet>> find_supersets(Workspace& workspace, const Subquery& subquery);

/// The evidence that such sets give.
Evidence evidence_of_supersets(Workspace& workspace, const Subquery& subquery,
                               const std::vector<CountingSet>& supersets);

}  // namespace recount::engine
