#pragma once

#include "sets/store.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace recount::engine {

/// Runs `job` as a named phase: announced, timed, and with the diagrams' own limit reported like any other.
template <class Job>
auto in_phase(const char* name, Progress* progress, Statistics& statistics, const Job& job) {
    if (progress != nullptr) progress->phase.store(name);
    const Budget clock;
    const auto note = [&] { statistics.phases.push_back({name, clock.elapsed()}); };
    try {
        auto result = job();
        note();
        return result;
    } catch (const sets::Overflow& error) {
        note();
        throw LimitReached(error.what());
    } catch (const LimitReached&) {
        note();
        throw;
    }
}

}  // namespace recount::engine
