#pragma once

#include "encodings/terms.hpp"

namespace recount::smt {

/// The configurations that meet a formula of Z3's over the coordinates of `point`. Null if the formula has an operation
/// that no set has, or would need too many cases.
SetPtr set_of_formula(const Model& model, const Terms& point, const z3::expr& formula);

}  // namespace recount::smt
