// A subquery in the form that the rules with arithmetic take.
#pragma once

#include "checker/rules/subqueries.hpp"

namespace recount::checker {

/// From one member of `start`, a run leads to each of the `ends`. The run to the first end passes through `via`, if
/// there is one, and stays `within` from there on; without `via`, it stays `within` throughout.
struct Runs {
    Id start = System::everything;
    std::optional<Id> via;
    Id within = System::everything;
    std::vector<Id> ends;
    bool moves = true;  ///< If false, the runs have no steps.
};

/// If the subquery has a witness, there are such runs, and they start where the witness does. A witness in a post*
/// starts in the origin of that post*.
Runs runs_of(System& system, const Subquery& subquery);

}  // namespace recount::checker
