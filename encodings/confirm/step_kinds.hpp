#pragma once

// Evidence says by which kind of step a set grew. This turns one such step into a formula.

#include <map>

#include "encodings/steps.hpp"
#include "model/evidence.hpp"

namespace recount::smt {

/// If `condition` holds for some values of the unknowns, one step of the given kind leads from `origin` to the point.
struct Arrival {
    Terms origin;
    z3::expr condition;
    z3::expr_vector flows;                ///< Unknown numbers of receivers.
    std::vector<VariableId> overwritten;  ///< Their values in `origin` are unknowns too.
    std::vector<Terms> passed;            ///< The configurations in between, if a free move takes several rules.
};

class StepKinds {
public:
    using Open = std::function<bool(StateId)>;

    StepKinds(const Model& model, const Budget& budget);

    /// The step is taken in `direction`. In a whole broadcast, only the receptions between states that are `open` are
    /// used. Throws Refuted if the model has no such kind of step.
    [[nodiscard]] Arrival arrival(const StepKind& kind, Direction direction, const Terms& point,
                                  const Open& open) const;

private:
    /// The firings that make up a kind of step, in order.
    [[nodiscard]] std::vector<std::vector<Use>> firings(const StepKind& kind, const Open& open,
                                                        z3::expr_vector& flows) const;
    [[nodiscard]] std::vector<RuleId> free_path(StateId from, StateId to) const;

    const Model& model_;
    std::map<RuleId, std::vector<RuleId>> steps_;
    std::multimap<StateId, RuleId> free_rules_;  ///< Under their targets.
};

}  // namespace recount::smt
