#pragma once

#include <optional>
#include <string>

#include "model/run.hpp"

namespace recount::smt {

/// What one method makes of a question.
struct Finding {
    std::optional<Run> run;
    /// Shown for every size. If this is false and there is no run, the method has no more to try.
    bool unreachable = false;
    std::string reason;        ///< Why not, in that case.
    std::string theorem;       ///< What the finding rests on, and no obligation checks.
    std::size_t subquery = 0;  ///< Of the run.
};

}  // namespace recount::smt
