// Who proves an answer, and in how much time. Nothing else raises a confirmation.
#pragma once

#include "portfolio/scheduler.hpp"
#include "verify/settings.hpp"

namespace recount::verify {

/// Confirms `result`, which records the best answer of the outcome, and perhaps the `predicate` of a protocol. `budget`
/// began with the check. Throws Refuted if the answer is wrong.
void prove(const Model& model, const Question& question, portfolio::Outcome& outcome, const SetPtr& predicate,
           const Settings& settings, const Budget& budget, CheckResult& result);

/// A prover has shown the verdict, and all other claims but the `unproved` ones.
void credit(Confirmation& confirmation, Prover prover, const Claims& unproved);

}  // namespace recount::verify
