#pragma once

// Warnings about parts of a model that play no part in its checks, so that a check may hold for no reason: a state
// that is tested or aimed at and never occupied, and a rule that never fires. They are left out where the part's being
// out of reach is just what a check asks, and each cause is reported once, not with all that follows from it.

#include "model/query.hpp"

namespace recount::lint {

/// The runs start where the document's checks start, or the `others`, which get no warnings of their own.
/// Other tools' files get none, and large models only those that a bounded number of steps can find.
std::vector<Diagnostic> model_warnings(const Document& document, const std::vector<Check>& others);

}  // namespace recount::lint
