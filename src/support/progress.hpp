#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "support/budget.hpp"

namespace recount {

/// What long work is doing now. The work writes it, and another thread may read it.
struct Progress {
    std::atomic<const char*> phase{""};
    std::atomic<std::uint64_t> nodes{0};
    std::atomic<double> seconds_allowed{0};  ///< 0 if there is no time limit.
};

struct PhaseTime {
    std::string phase;
    double seconds = 0;
};

struct MethodCost {
    std::string method;
    double seconds = 0;      ///< Running time, without the waits for other methods.
    std::uint64_t work = 0;  ///< 0 for Z3, which does not count it.
};

/// What finished work has cost.
struct Statistics {
    std::string method;
    std::uint64_t nodes = 0;       ///< Of the largest post* or pre*.
    std::uint64_t peak_nodes = 0;  ///< In memory at one time.
    std::uint64_t cache_lookups = 0;
    std::uint64_t cache_hits = 0;
    std::uint64_t collections = 0;
    std::uint64_t obligations = 0;
    std::vector<PhaseTime> phases;
    std::vector<MethodCost> methods;
};

/// While it lives, the work is in this phase. Its time is noted however it ends.
class Phase {
public:
    Phase(const char* name, Progress* progress, Statistics& statistics) : name_(name), statistics_(statistics) {
        if (progress != nullptr) progress->phase.store(name);
    }
    Phase(const Phase&) = delete;
    ~Phase() { statistics_.phases.push_back({name_, clock_.elapsed()}); }

private:
    const char* name_;
    Statistics& statistics_;
    Stopwatch clock_;
};

}  // namespace recount
