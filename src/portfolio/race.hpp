// Sharing the cores by counted work. The winner is the job that finishes with the least work, not the first by the
// clock, so the same one wins every time.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "support/progress.hpp"

namespace recount::portfolio {

struct Racer {
    std::function<bool(const Budget&)> job;  ///< Returns whether it has succeeded.
    /// The factor by which its work beyond `head_start` is multiplied.
    double handicap = 1;
    std::uint64_t head_start = 0;
    /// Frees what the job holds once it has dropped out, so that the others can use the memory.
    std::function<void()> discard;
    MethodCost cost;  ///< The race enters the seconds and the work.
};

/// Runs each racer on a thread whose stack has room for so many `levels`. Nobody wins with more than `most_work`, and a
/// tie goes to the first. Throws LimitReached if there is no winner and some racer has reached a limit.
std::optional<std::size_t> race(std::vector<Racer>& racers, std::size_t levels, std::uint64_t most_work,
                                const Budget& budget);

}  // namespace recount::portfolio
