// Z3 4.8.12 does not heed an interruption while it pivots a large linear program, and may then take gigabytes. So a
// search on a large model gets a process of its own, which can be killed.
#pragma once

#include "encodings/decide/searches.hpp"

namespace recount::smt {

/// What the search finds in a child process. Nothing if it has ended there, but with evidence that names sets, which
/// cannot be sent back; it is then safe to repeat the search in this process. Throws what the search throws.
std::optional<Finding> found_in_child_process(const Budget& budget, const std::function<Finding(Session&)>& search);

}  // namespace recount::smt
