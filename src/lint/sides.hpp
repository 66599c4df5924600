#pragma once

// What a check forbids, taken apart without building any complement.

#include "lint/occupancy.hpp"
#include "model/query.hpp"

namespace recount::lint {

/// What a run has to reach for the check to fail, if one set says so.
std::optional<Literal> forbidden_by(const Query& query);
/// Whether reaching the forbidden set is enough for the check to fail.
bool is_safety(const Query& query);

/// The runs that a query is about: where they start, and the sides that they are searched for.
struct Runs {
    SetPtr start;
    std::vector<Literal> targets;
};
/// Also for `empty` and `subset`, if a `post*` or `pre*` has to hold of a counterexample. Else `start` is null.
Runs runs_of(const Query& query);

/// The literals of which `side` is the union, or with `meet` the intersection.
std::vector<Literal> parts_of(Literal side, bool meet, const Budget& budget);
/// Whether the side says just that a state is occupied, or that a variable has a value.
bool is_plain(Literal side);

}  // namespace recount::lint
