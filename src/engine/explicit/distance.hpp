#pragma once

// A guess at how far a configuration is from a set. Each bound on a sum asks some agents to enter its states or to
// leave them; the nearest ones go, along the rules, as if no guard, partner or letter were ever missing.

#include "engine/explicit/clauses.hpp"

namespace recount::engine {

class Distance {
public:
    /// The set has no post* or pre*.
    Distance(Walker& walker, const SetPtr& target);

    /// It is 0 just if the walker is in the set, given that a state with omega agents may hold any number. It is
    /// `unbounded` only if no run leads there.
    Count from_here();

private:
    /// What is known of one bound.
    struct Slope {
        /// For each state, and last for the outside, the fewest moves by which an agent there helps to meet the bound.
        /// Empty if too costly.
        std::vector<std::uint32_t> moves;
        Count heaviest = 1;  ///< Of its coefficients.
        bool even = true;    ///< Whether they are equal, so that moves among its states change nothing.
    };

    Count of_atom(const Clause& atom, const Slope& slope);

    Walker& walker_;
    std::vector<Clause> clauses_;
    std::vector<Slope> slopes_;
    std::vector<Count> values_;
    std::vector<std::pair<std::uint32_t, Count>> candidates_;
};

}  // namespace recount::engine
