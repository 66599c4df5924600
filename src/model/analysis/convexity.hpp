#pragma once

#include "model/set_expr.hpp"

namespace recount {

/// Whether the form of `set` shows: if x and x + k * direction are members, so are the points between them.
bool is_convex_along(const SetExpr& set, const Weights& direction);

}  // namespace recount
