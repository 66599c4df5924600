#pragma once

// What a check forbids, taken apart without building any complement.

#include "lint/occupancy.hpp"
#include "model/query.hpp"

namespace recount::lint {

/// What a run has to reach for the check to fail, if one set says so.
std::optional<Literal> forbidden_by(const Query& query);
/// Whether reaching the forbidden set is enough for the check to fail.
bool is_safety(const Query& query);

/// The literals of which `side` is the union, or with `meet` the intersection.
std::vector<Literal> parts_of(Literal side, bool meet, const Budget& budget);
/// Whether the side says just that a state is occupied, or that a variable has a value.
bool is_plain(Literal side);

}  // namespace recount::lint
