#pragma once

// A claim of probability 1 rests on the bottom components of a finite Markov chain. Where agents arrive or counters
// rise, it must first be shown that each start reaches only finitely many configurations.

#include "model/question.hpp"
#include "support/budget.hpp"
#include "verify/settings.hpp"

namespace recount::verify {

struct BoundednessSearch {
    std::shared_ptr<const Boundedness> found;  ///< Null if there is no reason, or none was found.
    std::string limit;                         ///< What has ended the search early, if anything has.
};

/// Looks for the reason why that is so for the starts of the query.
BoundednessSearch find_boundedness(const Model& model, const Query& query, const Settings& settings,
                                   const Budget& budget);

/// Whether the answer to a question that was put without such a reason still settles the query.
bool settles_without_boundedness(const Query& query, const Answer& answer);

/// Such a question lacks the runs that keep leaving the set of an `eventually always`. So its smallest witness need not
/// be the query's, and is no longer called that, unless the start has no fewer agents.
void doubt_minimality(const Model& model, const Query& query, Witness& witness);

/// Why the query is unknown otherwise.
std::string reason_of_rates(const Model& model, const Query& query, const BoundednessSearch& search);

}  // namespace recount::verify
