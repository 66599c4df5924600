// The methods of a table run in two lanes: those that count their work, and those that get slices of time. Each lane
// finds a verdict, and then a witness with the fewest agents that it can.
#pragma once

#include <span>

#include "portfolio/method.hpp"

namespace recount::portfolio {

/// What one lane has made of a task.
struct Lane {
    std::optional<Result> result;
    std::string reason;  ///< Why there is no result. Empty if no method reached a limit or gave a reason.
    Facts facts;
    Statistics statistics;
    double seconds = 0;
    double seconds_to_verdict = 0;
};

/// Neither throws LimitReached, and both need a Worker. `rest` is called between two slices, and may be empty.
Lane run_counted(std::span<const Method> methods, const Task& task, const Budget& budget);
Lane run_timed(std::span<const Method> methods, const Task& task, const std::function<void(double)>& rest,
               const Budget& budget);

/// A method that runs several times has one entry.
void note_cost(Lane& lane, const MethodCost& cost);

/// How long to search for a smaller witness, after a verdict that took `seconds`.
double patience_after(const Task& task, double seconds);

}  // namespace recount::portfolio
