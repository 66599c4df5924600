#pragma once

#include "checker/kernel/system.hpp"

namespace recount::checker {

/// The runs from `source` to `target` that stay `within`; or, if `moves` is false, the members of `target`.
struct Subquery {
    bool moves = false;
    Id source = System::everything;
    Id target = System::everything;
    Id within = System::everything;
    Id starts = 0;
    Id ends = 0;              ///< If runs keep their size, this has the sizes of `starts`.
    std::vector<Id> origins;  ///< A run may be shown with a lead-in from one of these.
};

/// What a query is about: for most, its counterexamples. For `computes`, subquery b has the inputs that should give b.
/// Unless each start is known to reach finitely many configurations, only some counterexamples of a property are there.
std::vector<Subquery> subqueries_of(System& system, Asks asks, Id left, Id right, bool finite);

/// Whether `ensures` or `cutoff` is also about the configurations of its start that have no agent.
bool counts_start_without_agents(const Model& model, Asks asks);

/// The starts that count for `ensures` and `cutoff`.
Id populated(System& system, Asks asks, Id start);

}  // namespace recount::checker
