#pragma once

#include "encodings/session.hpp"
#include "model/model.hpp"

namespace recount::smt {

/// An inductive invariant of the runs from `source`, which has no post* or pre*: for each value of the shared
/// variables, the linear equations that hold there. It is proved before it is returned. Throws LimitReached.
SetPtr affine_invariant(Session& session, const Model& model, const SetExpr& source);

}  // namespace recount::smt
