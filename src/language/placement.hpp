#pragma once

// Where a condition that is not a counting set, such as `a = b`, may stand. Diagrams represent only counting sets. So
// such a condition is allowed where it only selects a member of a diagram, and anywhere if the start is finite, because
// every finite set is a counting set.

#include "model/query.hpp"

namespace recount::language {

/// Throws InputError, with the reason, if the query has such a condition elsewhere.
void check_placement(const Model& model, const Query& query, const Location& where);

/// Throws InputError if the set has such a condition. `reason` completes "..., and".
void require_counting(const Model& model, const SetPtr& set, const Location& where, std::string_view reason);

}  // namespace recount::language
