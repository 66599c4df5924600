#pragma once

// Puts a certificate together, and has it checked. The claims are taken from the result that is printed, and not from
// the engine's answer, so that the code in between is checked too.

#include "certificate/certificate.hpp"
#include "model/evidence.hpp"
#include "model/result.hpp"
#include "support/budget.hpp"

namespace recount::verify {

/// Enters the verdict, and all else that the answer says, for the query of `result.check`.
void record(const Answer& answer, CheckResult& result);

/// If a well-specified protocol has a `predicate`, the evidence is that for computing it.
certificate::Certificate certificate_of(const Model& model, const CheckResult& result, AnswerEvidence evidence,
                                        const SetPtr& predicate = {}, const Boundedness* boundedness = nullptr);

/// Runs the checker, which needs a Worker, and returns the claims that it has left out. Where it needs refutations that
/// the certificate lacks, they are searched for, checked, and added. Throws Refuted if the certificate is wrong, and
/// LimitReached if it is beyond the checker or the budget.
Claims run_checker(certificate::Certificate& certificate, const Budget& budget);

}  // namespace recount::verify
