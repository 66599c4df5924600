// Runs a table of methods on one task. The methods that count their work give the same answer in every run, so theirs
// is preferred whenever it comes in time. The timed methods start a moment later, rest between their slices, and keep
// to a share of the memory; they call the others off only after a grace period.
#pragma once

#include "portfolio/lanes.hpp"

namespace recount::portfolio {

struct Policy {
    bool decidable = false;  ///< A theorem says that the counted methods end.
    /// If the answer is about all runs, something is wanted that only the counted methods give, such as a certificate.
    bool prefers_counted = false;
    /// Whether the timed methods hold more memory than they may, while the others run.
    std::function<bool()> timed_is_greedy = [] { return false; };
    bool prefers_timed = false;  ///< The counted methods seldom end, so the timed ones neither wait nor rest for them.
};

struct Outcome {
    Lane counted;
    Lane timed;

    /// The answer to print. That of the timed methods is taken if it is the only one, or has the better witness.
    [[nodiscard]] Result* best(const Model& model);
};

/// Never throws LimitReached: a limit is a reason.
Outcome schedule(std::span<const Method> methods, const Task& task, const Policy& policy, const Budget& budget);

}  // namespace recount::portfolio
