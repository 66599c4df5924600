// The known comparisons of a case as a linear program, in which the unknowns may be fractions.
#pragma once

#include <variant>

#include "encodings/refute/cases.hpp"
#include "encodings/session.hpp"

namespace recount::smt::refuting {

__extension__ using Wide = __int128;

/// A fraction for each unknown, all over one denominator.
struct RationalPoint {
    std::vector<Count> numerators;
    Count denominator = 1;

    /// The value of the sum, times the denominator.
    [[nodiscard]] Wide scaled_value(const Summands& sum) const;
    [[nodiscard]] bool meets(const Comparison& comparison) const {
        return scaled_value(comparison.sum) >= Wide{comparison.least} * denominator;
    }
    /// The comparison `sum >= k` for the next whole number k above the value; nothing if the value is whole.
    [[nodiscard]] std::optional<Comparison> just_above(const Summands& sum) const;
};

/// Facts, each with a positive multiplier, that add up to a contradiction.
using Contradiction = std::vector<std::pair<const Fact*, Count>>;

class Relaxation {
public:
    Relaxation(Session& session, const IndexedFormula& formula);

    std::variant<RationalPoint, Contradiction> solve(const std::vector<const Fact*>& facts);

private:
    /// A Boolean that switches the fact on.
    z3::expr switch_of(const Fact& fact);
    Contradiction with_multipliers(const std::vector<const Fact*>& facts);

    Session& session_;
    const IndexedFormula& formula_;
    z3::solver solver_;
    z3::solver multipliers_;
    std::vector<z3::expr> unknowns_;
    std::map<std::pair<std::size_t, Count>, z3::expr> switches_;
};

}  // namespace recount::smt::refuting
