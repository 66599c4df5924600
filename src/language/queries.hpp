#pragma once

// The syntax of queries.

#include "language/vocabulary.hpp"

namespace recount::language {

/// Reads `[name:] query` to the end of the statement. Unnamed, it is check number `position`.
Check parse_check(Cursor& cursor, Vocabulary& vocabulary, std::size_t position);

}  // namespace recount::language
