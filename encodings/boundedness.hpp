#pragma once

// A sum of all counts, with positive weights, that no rule raises. Each start then reaches only finitely many
// configurations. A Petri net that has such a sum is called structurally bounded.

#include "encodings/session.hpp"
#include "model/model.hpp"

namespace recount::smt {

/// A sum of all counts with positive weights that no rule raises, if there is one. Throws LimitReached.
std::optional<Weights> bounding_sum(Session& session, const Model& model);

/// Shows by the step relation that the sum is one. Throws Refuted or LimitReached.
void prove_bounding_sum(Session& session, const Model& model, const Weights& sum);

}  // namespace recount::smt
