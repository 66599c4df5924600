// Sharing one thread by dovetailing. No job can tell how far it is from its end, so each gets a slice in turn, and the
// slices grow with every round.
#pragma once

#include <functional>
#include <vector>

#include "support/budget.hpp"

namespace recount::portfolio {

struct SlicedJob {
    /// Returns whether it has succeeded. If it throws LimitReached before its slice is spent, it has given up.
    std::function<bool(const Budget&)> job;
    double weight = 1;  ///< The factor on the length of its slices.
};

struct Slicing {
    double first = 1;  ///< The usual length in the first round, in seconds.
    /// Called after a slice that has not ended the job, with its seconds. It may wait.
    std::function<void(double)> rest;
};

/// Returns the job that has succeeded. If none does, throws LimitReached with the reasons of all.
std::size_t dovetail(const std::vector<SlicedJob>& jobs, const Slicing& slicing, const Budget& budget);

}  // namespace recount::portfolio
