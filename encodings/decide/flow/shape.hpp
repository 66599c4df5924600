#pragma once

#include "encodings/decide/flow/equation.hpp"
#include "model/question.hpp"

namespace recount::smt::flows {

/// Takes the pre* out of a subquery, where what matters is how runs end. A set !pre*(X) is never left, so it is reached
/// just if a bottom component inside it is. If that component is one configuration, which no step changes, then each
/// pre*(X) has it just if X does.
struct SubqueryShape {
    struct End {
        SetPtr set;            ///< With X in place of each pre*(X).
        bool lasting = false;  ///< If it had a pre*, only a dead end in `set` is sure to be in the original.
        /// Whether each bottom component in the original has a member in `set`, even if it is no dead end.
        bool meets_every_component = true;
    };

    /// With `dead` as one more condition on each lasting end.
    [[nodiscard]] Objective objective(const SetPtr& dead) const {
        Objective objective{source, {}, via, within};
        for (const End& end : ends) objective.ends.push_back(end.lasting ? all_of({end.set, dead}) : end.set);
        return objective;
    }

    SetPtr source;
    SetPtr via;  ///< If the subquery begins in what an origin reaches: the rest of its source. `source` is then that
                 ///< origin.
    SetPtr within;
    /// The subquery's target, and then each set X for which the subquery's source asks to be in pre*(X).
    std::vector<End> ends;
};

/// Nothing if the subquery has a post* or pre* of another kind.
std::optional<SubqueryShape> shape_of(const Subquery& subquery);

}  // namespace recount::smt::flows
