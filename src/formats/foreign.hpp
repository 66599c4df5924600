#pragma once

// Formats of Petri nets that recount does not read, but that users are likely to try.

#include "support/source.hpp"

namespace recount::formats {

/// If the text looks like such a format, throws an InputError that names the format and says what is read instead.
/// The signs are only likely ones, so call this after a reader has refused the text.
void refuse_foreign_format(const Source& source);

}  // namespace recount::formats
