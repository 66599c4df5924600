#pragma once

// What users are told about a set, in the model's terms.

#include "engine/diagrams/layout.hpp"
#include "model/question.hpp"

namespace recount::engine {

Sizes sizes_of(const Layout& layout, const CountingSet& set);

bool is_finite(const Layout& layout, const CountingSet& set);

/// A member with the fewest agents. The set must not be empty.
Configuration smallest_member(const Layout& layout, const CountingSet& set);

/// Cubes inside the set that together have every size that it has.
std::vector<Cube> size_samples(const Layout& layout, const CountingSet& set);

/// A cube inside the set in which the sum is unbounded, as it must be in the set.
Cube unbounded_sample(const Layout& layout, const CountingSet& set, const Weights& terms);

/// The set as a union of large cubes, which may overlap. Stops after `most` of them, unless that is 0. The sizes and
/// the count are left for the caller to fill in.
SetDescription large_cubes(const Layout& layout, const CountingSet& set, std::size_t most);

}  // namespace recount::engine
