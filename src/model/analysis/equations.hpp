#pragma once

// Linear equations between counts, in whole numbers. Each function throws LimitReached if a coefficient overflows.

#include <functional>

#include "model/evidence.hpp"
#include "support/budget.hpp"

namespace recount {

/// The combination of two equations in which `state`, which both have, cancels.
Equation eliminated(StateId state, const Equation& first, const Equation& second);

/// Equations with the same solutions, in which the first state of each occurs in no other. `order` lists every state,
/// and says which come first. An equation that has no solution comes last, as 0 = 1.
std::vector<Equation> reduced(const std::vector<Equation>& equations, const std::vector<StateId>& order,
                              const Budget& budget);

/// A basis of the combinations of `equations` whose `image` follows from the `known` ones. `image` must be linear. It
/// may use further unknowns, which are numbered after the model's states and below `unknowns`.
std::vector<Equation> surviving(const std::vector<Equation>& equations,
                                const std::function<Equation(const Equation&)>& image,
                                const std::vector<Equation>& known, std::size_t unknowns, const Budget& budget);

/// The affine hull of some configurations, as the equations that all of them meet.
class AffineHull {
public:
    /// The hull of no configuration.
    explicit AffineHull(std::size_t states);

    /// Returns whether the hull has grown.
    bool add(const std::vector<Count>& agents, const Budget& budget);

    std::vector<Equation> equations;
};

}  // namespace recount
