#pragma once

// Z3's opinion on what the native engine found, for every number of agents. Each obligation is a formula about the
// model's own rules and sets.
//
// Each function returns only if it has shown its claim. It throws Refuted if some evidence is wrong, and LimitReached
// if the budget is spent or Z3 gives up.

#include "model/evidence.hpp"
#include "model/result.hpp"
#include "support/budget.hpp"
#include "support/transcript.hpp"

namespace recount::smt {

/// Returns the printed claims that it has left out: a count; and that a witness is minimal, if the evidence for that is
/// missing or the budget was enough for all but that.
Claims prove_answer(const Model& model, const Question& question, const Answer& answer, const AnswerEvidence& evidence,
                    const Budget& budget, Transcript* transcript);

/// What needs no evidence: that the witness is a run between its sets, where a post* or pre* stands for a superset; and
/// that a changed goal says the same as the query's.
void prove_run_and_goal(const Model& model, const Question& question, const std::optional<Witness>& witness,
                        const Budget& budget, Transcript* transcript);

}  // namespace recount::smt
