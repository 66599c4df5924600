// The tuning constants. None changes a verdict: each only says what is tried, when, and for how long. The soak checks
// that by drawing them at random, which also opens the paths that only large models take.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace recount::tuning {

struct Tunable {
    std::string_view name;
    std::string_view unit;
    std::int64_t value;  ///< Only tests change it, and only while no check runs.
    std::int64_t least;  ///< The soak draws from here to the usual value.

    operator std::int64_t() const { return value; }
};

/// A count of a goal above this is left out where the other counts fix it, since it would take a node for each value.
inline Tunable large_goal_count{"large_goal_count", "agents", 1000, 0};

}  // namespace recount::tuning
