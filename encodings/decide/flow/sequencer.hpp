#pragma once

// Puts the firings of a flow in order. This is a heuristic: it may miss a run, and every step that it takes is
// replayed.

#include <random>

#include "encodings/decide/flow/fact.hpp"
#include "model/run.hpp"

namespace recount::smt::flows {

class Sequencer {
public:
    Sequencer(const Net& net, const Budget& budget);

    /// A run from the flow's start to `target`, inside `region` if there is one. It need not end where the flow does.
    /// Unless the search is `thorough`, it follows the flow in one order only, and never strays from it.
    std::optional<Run> realise(const Flow& flow, const SetExpr& target, const SetPtr& region, bool thorough);
    /// What was left of the last flow when its first order could not go on.
    [[nodiscard]] const Flow& stuck() const { return stuck_; }

private:
    /// How many of the agents that could move do.
    enum class Portion : std::uint8_t { all, all_but_one };

    std::optional<Run> attempt(const Flow& flow, const SetExpr& target, bool shuffled, std::size_t detours_left);
    /// The next step of what is left of the flow, after which the rest still breaks no trap.
    std::optional<Step> planned_step(bool shuffled);
    std::optional<Step> any_step();
    [[nodiscard]] std::optional<Step> step_of(std::size_t transition, Count most, Portion portion) const;
    [[nodiscard]] std::vector<Move> receivers_of(const Rule& sender, Portion portion) const;
    [[nodiscard]] bool is_possible(const Step& step) const;
    [[nodiscard]] Flow rest_after(const Step& step) const;

    const Net& net_;
    const Budget& budget_;
    Stepper stepper_;
    std::vector<std::vector<RuleId>> receptions_;
    std::minstd_rand random_;
    std::size_t steps_left_;  ///< For all attempts together.
    SetPtr outside_;
    Flow rest_;
    Flow stuck_;
};

}  // namespace recount::smt::flows
