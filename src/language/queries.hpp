#pragma once

// The syntax of queries.

#include "language/vocabulary.hpp"

namespace recount::language {

/// Reads the `name:` with which a check may begin. Without one, the check is named after its `position`.
std::string parse_check_name(Cursor& cursor, std::size_t position);

/// Reads `[name:] query` to the end of the statement. Unnamed, it is check number `position`.
Check parse_check(Cursor& cursor, Vocabulary& vocabulary, std::size_t position);

}  // namespace recount::language
