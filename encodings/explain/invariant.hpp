#pragma once

// Short inductive invariants. A subquery's sets must have no post* or pre*, and no run may join them.

#include <functional>

#include "invariants/exclusion.hpp"
#include "model/question.hpp"
#include "support/transcript.hpp"

namespace recount::smt {

using invariants::Excluder;
using invariants::Exclusion;
using invariants::Invariant;
using invariants::Tie;

/// `reachable` gives a diagram, as its `value`, that holds the source, is closed and misses the target; or
/// does so together with the sums of its `invariant`. It is called only if conserved sums are not enough. Throws
/// LimitReached, with the reason, if nothing is found.
Invariant find_invariant(const Model& model, const Subquery& subquery, const std::function<Evidence()>& reachable,
                         const Budget& budget);

/// Checks an invariant whole, in a fresh solver. Throws Refuted or LimitReached.
void prove_invariant(const Model& model, const Subquery& subquery, const SetExpr& invariant, const Budget& budget,
                     Transcript* transcript);

}  // namespace recount::smt
