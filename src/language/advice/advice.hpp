#pragma once

// Better words for an error that comes from a habit of another language. Only text that is already refused is looked
// at, so no habit can change what a file means.

#include "support/source.hpp"

namespace recount::language {

/// The advice for the first habit in the statement that has the error, or else the error itself. `by_line` is as for
/// the lexer.
InputError with_advice(const InputError& error, const Source& source, bool by_line);

}  // namespace recount::language
