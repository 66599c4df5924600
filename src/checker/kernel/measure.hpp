#pragma once

// What can be read off a diagram by adding up along its paths.

#include "checker/kernel/diagrams.hpp"

namespace recount::checker {

Sizes sizes_of(Diagrams& diagrams, Ref set);

bool is_finite(Diagrams& diagrams, const Model& model, Ref set);

/// The number of members, in decimal. The set must be finite.
std::string count_of(Diagrams& diagrams, Ref set);

/// The largest value of a sum in a set that is not empty. It may be `endless`.
Wide maximum_of(Diagrams& diagrams, Ref set, const std::vector<Term>& terms);

/// The members of `care` that lie in a `sum`; nothing if their diagram would be infinite, or absurdly wide.
std::optional<Ref> restricted_to(Diagrams& diagrams, Ref care, const Set& sum);

}  // namespace recount::checker
