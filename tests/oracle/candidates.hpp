#pragma once

// Lists the configurations that may lie in a set, going only by the cubes and comparisons of which it is an
// intersection. A counter or a parameter that they leave free gets a few small values.

#include "model/model.hpp"

namespace recount::testing {

struct Candidates {
    std::vector<Configuration> configurations;
    bool complete = true;  ///< Every member of the size is among them.
};

/// At most `most` of one size. Null stands for everything.
Candidates candidates(const Model& model, const SetPtr& set, Count size, std::size_t most);

/// No member has more agents. It may be `unbounded`.
Count largest_candidate(const Model& model, const SetPtr& set);

/// Whether it is the built-in set, whose expansion by the product the oracle does not trust.
bool is_deadlock(const SetExpr& set);

}  // namespace recount::testing
