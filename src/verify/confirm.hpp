#pragma once

// Who proves an answer, and in how much time. Each function throws Refuted if the answer is wrong.

#include <functional>

#include "checker/certificate.hpp"
#include "verify/verify.hpp"

namespace recount::verify {

/// The steps of proving what the native engine found. Those that take a budget may throw LimitReached.
struct Proof {
    /// Has the engine give its evidence, which the others use. Returns roughly how many seconds Z3 needs for it.
    std::function<double(const Budget&)> certify;
    /// Unless it is told to keep the evidence, it uses it up.
    std::function<checker::Certificate(bool keep)> certificate;
    /// Returns the claims that it has left out.
    std::function<std::vector<std::string>(const Budget&, Transcript*)> by_z3;
};

/// The checker has the first turn, then Z3. `budget` began with the check, and ends after `settings.seconds`.
Confirmation confirm(const Model& model, const Question& question, const Answer& answer, const Proof& proof,
                     const Settings& settings, const Budget& budget, Statistics& statistics);

/// Z3 has decided by itself, with this confirmation and this witness. The result may show another witness. If a run
/// settles the question, the one in the result goes to the checker.
void adopt_confirmation(const Model& model, const Question& question, const smt::Decision& decision,
                        const Settings& settings, const Budget& budget, CheckResult& result);

}  // namespace recount::verify
