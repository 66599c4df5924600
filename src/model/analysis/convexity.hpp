#pragma once

#include "model/set_expr.hpp"

namespace recount {

/// Whether the form of `set` shows that with any configurations x and x + k * direction it holds all those in between.
bool is_convex_along(const SetExpr& set, const Weights& direction);

}  // namespace recount
