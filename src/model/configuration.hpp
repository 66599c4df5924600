#pragma once

// Configurations, and the ids of what a model names. Ids are enumerations so that one kind cannot pass for another.

#include <compare>
#include <cstdint>
#include <vector>

#include "model/count.hpp"

namespace recount {

enum StateId : std::uint32_t {};
enum LetterId : std::uint32_t {};
enum RuleId : std::uint32_t {};
/// A shared variable.
enum VariableId : std::uint32_t {};
/// A position in the domain of a shared variable.
enum ValueId : std::uint32_t {};

struct Configuration {
    std::vector<Count> agents;    ///< One entry for each state, and then one for each counter and parameter.
    std::vector<ValueId> shared;  ///< One entry for each shared variable.

    auto operator<=>(const Configuration&) const = default;
};

struct Term {
    StateId state{};
    Count coefficient = 1;

    auto operator<=>(const Term&) const = default;
};

/// A coefficient for some states: in order of state, each at most once, and none zero.
using Weights = std::vector<Term>;

/// Sorts any terms, adds up those of one state, and drops the zeros.
Weights collected(std::vector<Term> terms);

/// The terms, divided by the greatest common divisor of their coefficients.
Weights primitive(Weights terms);

Weights negated(Weights terms);
/// 0 if the state has none.
Count coefficient_of(const Weights& terms, StateId state);

/// What an effect adds to a weighted sum. Throws LimitReached if that is no count.
Count dot_product(const Weights& sum, const Weights& effect);

}  // namespace recount
