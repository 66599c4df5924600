#pragma once

// Errors for queries that are nearly right. Each gives the query that was probably meant, in the user's own words.

#include "language/syntax/lexer.hpp"
#include "model/model.hpp"

namespace recount::language {

/// For a property that stands alone, from the cursor on. `prefix` is a word that it lacks, with a space after it.
std::string advice_for_missing_start(const Model& model, const Cursor& property, std::string_view prefix);

/// For `cutoff A reaches B` and `cutoff A avoids B`. A begins at `start`, and the cursor is at the word after it.
std::string advice_for_cutoff_of_runs(const Token& start, Cursor cursor);

}  // namespace recount::language
