#pragma once

// Short inductive invariants. A leg's sets must have no post* or pre*, and no run may join them.

#include <functional>

#include "encodings/explain/exclusion.hpp"
#include "model/question.hpp"
#include "support/transcript.hpp"

namespace recount::smt {

/// Its intersection holds the source, is closed under every rule, and misses the target.
struct Invariant {
    std::vector<SetPtr> sums;  ///< Bounds on sums that no rule changes.
    std::vector<Exclusion> exclusions;
    /// That some states stay empty. It need not be added, but the result is an invariant too.
    std::optional<Exclusion> vacancy;
};

/// `reachable` gives a diagram, as its `value`, that holds the source, is closed and misses the target. It is called
/// only if conserved sums are not enough. Throws LimitReached, with the reason, if nothing is found.
Invariant find_invariant(const Model& model, const Leg& leg, const std::function<Evidence()>& reachable,
                         const Budget& budget);

/// Checks an invariant whole, in a fresh solver. Throws Refuted or LimitReached.
void prove_invariant(const Model& model, const Leg& leg, const SetExpr& invariant, const Budget& budget,
                     Transcript* transcript);

}  // namespace recount::smt
