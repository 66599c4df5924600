#pragma once

#include "encodings/session.hpp"
#include "model/question.hpp"

namespace recount::smt {

/// Shows that the witness is a run of the model, that its lead-in starts in its origin, and that the rest goes from the
/// subquery's source to its target, inside `within`. A post* or pre* in those sets stands for a superset, so with one
/// the witness is not shown whole. Throws Refuted or LimitReached.
void prove_run(Session& session, const Model& model, const Subquery& subquery, const Witness& witness);

/// Shows by the lasso that the sum is unbounded in what `source` reaches. Throws Refuted or LimitReached.
void prove_lasso(Session& session, const Model& model, const SetExpr& source, const Lasso& lasso, const Weights& sum);

/// Throws Refuted unless the witness names only what the model and the subquery have.
void check_shape(const Model& model, const Subquery& subquery, const Witness& witness);

}  // namespace recount::smt
