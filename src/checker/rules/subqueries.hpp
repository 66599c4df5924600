// Concludes: a query holds just if its subqueries have no run; or, for `reaches`, just if one has.
//
// For the queries about sets, that is their definition. For a property: if a start reaches finitely many
// configurations, the system is a finite Markov chain. With probability 1 a run ends up in a bottom component and
// visits all of it. A property of the tail of a run therefore fails exactly if a configuration can be reached from
// which no bottom component with the property can. The checker takes this theorem about Markov chains as given.
//
// Where a start may reach infinitely many configurations, a run of a subquery still refutes a property. That there is
// none then proves only an `always`; for any other property, claims.cpp demands a reason for boundedness.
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
    /// False if the query can also fail by runs that the subquery lacks. In a system that grows for ever, `eventually
    /// always B` fails if B is left again and again, although B stays within reach.
    bool has_every_witness = true;

    /// The set that the bounds of this evidence are about.
    [[nodiscard]] Id set_for(const Evidence& evidence) const {
        return evidence.direction == Direction::forward ? ends : starts;
    }
};

/// What a query is about: for most, its counterexamples. For `computes`, subquery b has the inputs that should give b.
/// `bounded` says whether each start is known to reach finitely many configurations.
std::vector<Subquery> subqueries_of(System& system, Asks asks, Id left, Id right, bool bounded);

/// Whether `ensures` or `cutoff` is also about the configurations of its start that have no agent.
bool counts_start_without_agents(const Model& model, Asks asks);

/// The starts that count for `ensures` and `cutoff`.
Id populated(System& system, Asks asks, Id start);

}  // namespace recount::checker
