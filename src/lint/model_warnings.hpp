#pragma once

// Warnings that a check may hold vacuously: a state that is tested or targeted and never occupied, and a rule that
// never fires. There is no warning where that unreachability is what a check asks. Each cause is reported once, without
// its consequences.

#include "model/query.hpp"

namespace recount::lint {

/// Runs start in the initial sets of the document's checks and of `others`; the latter get no warnings of their own.
/// Files in other formats get no warnings, and large models only those found within `tuning::lint_work`.
std::vector<Diagnostic> model_warnings(const Document& document, const std::vector<Check>& others);

}  // namespace recount::lint
