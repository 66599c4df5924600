#pragma once

// Rules that wait for something which no rule provides.

#include "model/query.hpp"

namespace recount::language {

/// Warns of a letter that is received but never sent, and of a register value that is read but never written. At the
/// edge of a family that is usual, so a statement is reported only if all its instances wait in vain.
void warn_of_unmatched(const Source& source, Document& document);

}  // namespace recount::language
