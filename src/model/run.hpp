#pragma once

// Configurations, runs, and the plain one-step semantics against which every witness is replayed.

#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace recount {

struct Configuration {
    std::vector<Count> agents;  ///< One entry for each state.
    SymbolId reg{};

    [[nodiscard]] Count size() const;
    auto operator<=>(const Configuration&) const = default;
};

/// `count` agents hear a broadcast and take the same `?a` rule.
struct Reception {
    StateId from{};
    StateId to{};
    Count count = 0;

    auto operator<=>(const Reception&) const = default;
};

/// `rule` fires `times` times in a row. The receivers move with the first firing only.
struct Step {
    Rule rule;
    Count times = 1;
    std::vector<Reception> receivers;

    bool operator==(const Step&) const = default;
};

struct Run {
    Configuration start;
    std::vector<Step> steps;
    Configuration end;

    bool operator==(const Run&) const = default;
};

/// Takes `step` without asking whether it is possible.
void apply(const Step& step, Configuration& configuration);

/// Appends `step`, folded into the last one where that describes the same firings.
void append(std::vector<Step>& steps, Step step);

/// Why a sequence of steps is not a run.
struct RunFault {
    std::size_t step;  ///< Counted from 1; 0 if every step is possible and the end is not the one stated.
    std::string reason;
};

/// The first fault of `run`, if it has one. Takes O(log |rules|) for each rule that the run names.
std::optional<RunFault> replay(const Model& model, const Run& run);

}  // namespace recount
