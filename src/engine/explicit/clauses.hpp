#pragma once

// A set without post* or pre*, with its negations pushed into the atoms, so that it shows which agents it wants and
// which it does not.

#include "engine/explicit/walker.hpp"

namespace recount::engine {

struct Clause {
    enum class Kind : std::uint8_t {
        at_least,  ///< The sum of `terms` is at least `bound`.
        at_most,
        other,  ///< `atom`, which tests a variable or is a linear condition.
        all,    ///< Of `parts`.
        any,
    };
    Kind kind = Kind::all;
    Weights terms;
    Count bound = 0;
    MemberTest atom;
    std::vector<std::size_t> parts;
};

/// Each clause comes after its parts, and the last is the whole set. Equal bounds on sums are listed once.
std::vector<Clause> clauses_of(const Model& model, const SetPtr& set, const Budget& budget);

/// By how much the sum of a bound is on the wrong side of it; 0 or 1 for another atom. A state with omega agents
/// may hold any number, whichever suits the bound.
Count shortfall(const Clause& atom, Walker& walker);

}  // namespace recount::engine
