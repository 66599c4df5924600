#pragma once

// Tests that can show an answer wrong, but not right. Each throws Refuted if it does.

#include "model/result.hpp"

namespace recount::verify {

/// Replays the witness by the plain semantics.
void replay_witness(const Model& model, const Question& question, const Witness& witness);

/// Two answers to one question must not contradict each other.
void compare_answers(const Model& model, const Answer& native, const Answer& smt);

/// The answer must fit what was seen at small sizes. The goal is not a maximum.
void compare_small_sizes(const Model& model, const Question& question, const Answer& answer, const Exploration& seen);

}  // namespace recount::verify
