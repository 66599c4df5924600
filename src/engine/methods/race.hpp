#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/fixpoint/workspace.hpp"

namespace recount::engine {

/// One way to an answer.
struct Racer {
    /// Its work counts so many times, once it is past `head_start`.
    std::uint64_t handicap = 1;
    std::uint64_t head_start = 0;
    /// Reports its work to the pace as it goes, and at its end. Returns false if it turns out not to lead to an answer.
    std::function<bool(const Pace&)> job;
    /// Frees what a racer that has dropped out holds, so that the others can use the memory.
    std::function<void()> discard;
};

/// Runs each racer on a thread of its own. The winner is the one that finishes with the least work, not the first by
/// the clock, so the same one wins every time. Nothing wins with more than `most_work`.
/// If there is no winner and some racer reached a limit, that is thrown.
std::optional<std::size_t> race(const std::vector<Racer>& racers, std::size_t levels, std::uint64_t most_work);

}  // namespace recount::engine
