#pragma once

// What the manual promises about a query, read from docs/language.md and docs/proofs.md. A test that let the product
// say what it owes could not notice that it owes less than before.

#include "model/question.hpp"

namespace recount::testing {

/// Whether the query is in one of the simpler cases of "What is always decided".
bool is_surely_decided(const Model& model, const Query& query);

/// Whether a witness proves the verdict by itself, since the query has no post* or pre* and asks for no property of
/// whole runs.
bool is_proved_by_witness(const Query& query);

/// Whether the query can fail, in a system that grows for ever, without a run to where its goal is out of reach.
bool can_fail_unseen(const Query& query);

/// Whether an answer that knows only such runs settles the query.
bool is_settled_whatever_the_rates(const Query& query, const Answer& answer);

}  // namespace recount::testing
