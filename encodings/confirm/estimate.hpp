#pragma once

// Roughly how long Z3 needs for some evidence, so that hopeless obligations are never built. The time taken is
// linear in the evidence.

#include "model/evidence.hpp"

namespace recount::smt {

double estimated_seconds(const Model& model, const AnswerEvidence& evidence);

}  // namespace recount::smt
