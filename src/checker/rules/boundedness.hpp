// Concludes: each start reaches only finitely many configurations. A claim of probability 1 needs that.
//
// There are three reasons. Runs keep their size, and each size has finitely many configurations. Or no rule raises a
// sum in which every count has a positive weight, so that each count stays below the sum at the start. Or an upper
// bound of all that the starts reach is finite.
#pragma once

#include "checker/rules/context.hpp"

namespace recount::checker {

/// By the first two reasons, which do not depend on the start. The terms may be empty.
bool is_structurally_bounded(const System& system, const std::vector<Term>& bounding_sum);

/// Whether the certificate gives one of the reasons for the start of its query.
bool is_bounded(Context& context);

}  // namespace recount::checker
