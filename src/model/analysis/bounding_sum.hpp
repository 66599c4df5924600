#pragma once

#include "model/model.hpp"
#include "support/budget.hpp"

namespace recount {

/// A sum of all counts, with positive weights, that no rule raises; if a quick search finds one. There may be such a
/// sum even if it does not. The search ends when the work of the budget is used up.
std::optional<Weights> guess_bounding_sum(const Model& model, const Budget& budget);

}  // namespace recount
