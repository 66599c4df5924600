#pragma once

// Facts are linear constraints that hold of every run. They speak of its start, of how often each transition has fired,
// and of its present configuration.

#include "certificate/evidence.hpp"
#include "encodings/decide/flow/net.hpp"

namespace recount::smt::flows {

/// Coefficients for some places, or for some transitions.
using Row = std::vector<std::pair<std::size_t, Count>>;

/// The three weighted sums together lie in `range`; with a modulus, their remainder does.
struct Atom {
    Row start;
    Row fired;
    Row now;
    Interval range;
    Count modulus = 0;
};

/// At least one of the atoms holds.
struct Fact {
    std::string claim;
    std::vector<Atom> atoms;
    /// A bound on the present counts, which follows from the conserved sums, and which the fact needs to stay true.
    std::optional<Atom> ceiling;
    /// The fact as the checker takes it. It has the state equation built in, and so needs no conserved sums.
    std::optional<Trap> trap;
    std::optional<HearingBound> hearing_bound;
};

/// All that facts know of a run.
struct Flow {
    Configuration start;
    std::vector<Count> fired;
    Configuration end;

    [[nodiscard]] bool fires_any(const std::vector<std::size_t>& transitions) const {
        return std::ranges::any_of(transitions, [&](std::size_t transition) { return fired[transition] > 0; });
    }
};

struct FlowTerms {
    [[nodiscard]] z3::expr holds(const Net& net, const Atom& atom) const;
    [[nodiscard]] z3::expr holds(const Net& net, const Fact& fact) const;

    Terms start;
    std::vector<z3::expr> fired;
    Terms now;
};

/// The row in which each of these has one coefficient.
template <class Range>
Row row_of(const Range& indices, Count coefficient = 1) {
    Row row;
    for (const std::size_t index : indices) row.emplace_back(index, coefficient);
    return row;
}

z3::expr weighed(const Net& net, const Row& places, const Terms& terms);
/// The condition that the atom holds, given that its three sums add up to `value`.
z3::expr meets(const Atom& atom, const z3::expr& value);

}  // namespace recount::smt::flows
