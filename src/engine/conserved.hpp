// What follows from conserved sums, in a conservative model. A group of states that no agent enters or leaves keeps its
// total, and so does any sum that weighs the states of each group alike. The checker and Z3 both check every use that
// is made of this.
#pragma once

#include "model/question.hpp"

namespace recount::engine {

/// The question of a query, with a goal that has a smaller diagram where possible. If start and goal of `always
/// eventually` are cubes that fix the same total for a group, one count of the goal follows from the others. That count
/// is left out if it is large.
Question simplified_question(const Model& model, const Query& query);

/// A conserved sum that is never below `objective`, with a bound that it has in `start`; nothing if the form of the
/// start shows none.
std::optional<Sum> conserved_bound(const Model& model, const SetExpr& start, const Weights& objective);

}  // namespace recount::engine
