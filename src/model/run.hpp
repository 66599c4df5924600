#pragma once

// Runs, and the plain one-step semantics against which every witness is replayed.

#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "support/budget.hpp"

namespace recount {

struct Run {
    Configuration start;
    std::vector<Step> steps;
    Configuration end;

    bool operator==(const Run&) const = default;
};

/// Takes `step` without asking whether it is possible.
void apply(const Model& model, const Step& step, Configuration& configuration);

/// Appends `step`, folded into the last one where that describes the same firings.
void append(std::vector<Step>& steps, Step step);

/// Takes steps that are possible, and says why the others are not.
class Stepper {
public:
    /// A step that repeats under a remainder can take long, and throws LimitReached once `limits` is spent.
    explicit Stepper(const Model& model, const Budget* limits = nullptr);

    /// Returns the reason if the step cannot be taken, and then leaves `now` as it was. The time does not depend on
    /// `step.times`.
    std::optional<std::string> take(const Step& step, Configuration& now) const;

private:
    [[nodiscard]] bool has_reception(LetterId letter, std::optional<StateId> from, std::optional<StateId> to) const;
    [[nodiscard]] std::optional<std::string> misuse(const Step& step) const;
    [[nodiscard]] std::optional<std::string> firing_fault(const Step& step, Configuration& now) const;
    [[nodiscard]] std::optional<std::string> repetition_fault(const Step& step, const Configuration& now) const;
    /// The states that an agent must leave on hearing a reliable broadcast.
    [[nodiscard]] std::vector<StateId> forced_by(const Rule& rule) const;

    const Model& model_;
    const Budget* limits_;
    std::vector<std::tuple<LetterId, std::optional<StateId>, std::optional<StateId>>> receptions_;  ///< In order.
};

/// Why a sequence of steps is not a run.
struct RunFault {
    std::size_t step;  ///< Counted from 1; 0 if every step is possible and the end is not the one stated.
    std::string reason;
};

/// The first fault of `run`, if it has one.
std::optional<RunFault> replay(const Model& model, const Run& run);

/// `run` up to its first configuration in `set`, which may be between two firings of one step; nothing if it has none.
/// The set has no post* or pre*.
std::optional<Run> up_to_first(const Model& model, const Run& run, const SetExpr& set, const Budget& budget = {});

}  // namespace recount
