#pragma once

#include "checker/rules/bounds.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {

/// Shows that the run is one of the subquery's. `bounds` is called only if a post* or pre* matters.
void check_run(System& system, const Subquery& subquery, const Run& run, const std::function<Bounds&()>& bounds,
               const Poll& poll);

/// Shows that the sum of the terms is unbounded in what `source` reaches.
void check_lasso(System& system, Id source, const Lasso& lasso, const std::vector<Term>& terms, const Poll& poll);

}  // namespace recount::checker
