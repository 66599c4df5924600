#pragma once

// The classes of capped sets that linear equations rule out.

#include "engine/diagrams/layout.hpp"
#include "sets/caps.hpp"
#include "support/budget.hpp"

namespace recount::engine {

/// Combinations of the equations that have some of the large states, and as few of those as possible. If a class has no
/// rational solution of all equations, then it has none of one such combination (Rockafellar, "The elementary vectors
/// of a subspace", 1969). Their number is limited, so some may be missing.
std::vector<Equation> circuits(const std::vector<Equation>& equations, const std::vector<bool>& is_large,
                               const Budget& budget);

/// The classes in which the sum is always below its value; or, if not `below`, always above it.
CountingSet cut_by(const Layout& layout, const sets::Caps& caps, const Equation& equation, bool below);

}  // namespace recount::engine
