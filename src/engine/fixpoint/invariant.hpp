#pragma once

#include "engine/diagrams/layout.hpp"

namespace recount::engine {

/// The rules that may fire in some run from `set`.
std::vector<RuleId> live_rules(const Layout& layout, const CountingSet& set);

/// A superset of post*(set) that no step leaves, and that takes no fixed point to find.
CountingSet cheap_invariant(const Layout& layout, const CountingSet& set);

}  // namespace recount::engine
