#pragma once

// Why a check holds: for safety, an invariant that a person can read and a solver can check; for a property that holds
// by descent, the counts that go down.

#include "verify/settings.hpp"

namespace recount::verify {

/// Fills in the invariant of a decided check, or the reason why there is none; the verdict stays. Z3 has checked
/// an invariant that is given. Call it on a Worker. Throws Refuted if what was found is no invariant.
void explain(const Document& document, const Question& question, const Settings& settings, const Budget& budget,
             CheckResult& result);

}  // namespace recount::verify
