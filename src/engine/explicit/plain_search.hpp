#pragma once

// Looks for a run without any diagram. It finds many bugs long before the sets are known, and shows nothing by failing.

#include "engine/explicit/meter.hpp"
#include "model/question.hpp"

namespace recount::engine {

/// The sets of the subquery have no post* or pre*. The witness is minimal only if every smaller size was searched to
/// the end, or has no start. Returns nothing when it has nothing more to try, which is after ten seconds or so. It
/// keeps to about 200 MiB.
std::optional<Witness> search_for_run(const Model& model, const Subquery& subquery, const Spend& spend);

}  // namespace recount::engine
