#pragma once

// Z3's opinion on what the native engine found, for every number of agents. Each obligation is a formula about the
// model's own rules and sets.
//
// Each function returns only if it has shown the answer, and then lists the printed claims that it has left out. It
// throws Refuted if some evidence is wrong, and LimitReached if the budget is spent or Z3 gives up.

#include "model/evidence.hpp"
#include "model/result.hpp"
#include "support/budget.hpp"
#include "support/transcript.hpp"

namespace recount::smt {

/// Leaves out "minimal" if the evidence for it is missing, or if the budget was enough for all but that.
std::vector<std::string> prove_answer(const Model& model, const Question& question, const Answer& answer,
                                      const AnswerEvidence& evidence, const Budget& budget, Transcript* transcript);

/// Leaves out "count".
std::vector<std::string> prove_description(const Model& model, const SetPtr& set, const SetDescription& description,
                                           const Evidence& evidence, const Budget& budget, Transcript* transcript);

/// The witness alone, without evidence. Leaves out "minimal", and "ends" if its subquery has a post* or pre* of its
/// own.
std::vector<std::string> prove_run(const Model& model, const Question& question, const Witness& witness,
                                   const Budget& budget, Transcript* transcript);

}  // namespace recount::smt
