#pragma once

// Reachability as constrained Horn clauses over one predicate: an invariant that holds the source, is closed under
// each rule, and misses the target.

#include "model/question.hpp"

namespace recount::smt {

class Session;
struct Finding;

/// Asks Spacer whether no run of the subquery exists. A yes rests on an invariant that is checked again in a fresh
/// solver; a no is Spacer's word, and has no run. A post* or pre* in the subquery's sets stands for a superset. Throws
/// LimitReached if it cannot tell.
Finding search_for_invariant(Session& session, const Model& model, const Subquery& subquery);

/// A `reaches` or `avoids` check without post* or pre*, in the format of CHC-COMP (chc-comp.github.io/format.html).
std::string write_horn_clauses(const Model& model, const Check& check);

}  // namespace recount::smt
