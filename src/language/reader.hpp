#pragma once

// The model language.

#include "model/query.hpp"
#include "support/source.hpp"

namespace recount::language {

/// `overrides` replace the values of constants. One that the text does not declare is an error.
Document read_language(const Source& source, const Constants& overrides = {});

/// A query, with or without `name:` before it, about the model of `document`. Unnamed, it is check number `position`.
Check read_check(const Document& document, const Source& source, std::size_t position);
/// Any set, also one that is no counting set.
SetPtr read_set(const Document& document, const Source& source, std::vector<Diagnostic>* warnings = nullptr);
/// A set that can be listed as cubes: a counting set, or one whose form shows it to be finite.
SetPtr read_counting_set(const Document& document, const Source& source, std::vector<Diagnostic>* warnings = nullptr);

/// A condition without a model: the names in it become the states of a document that has no rule.
std::pair<Document, SetPtr> read_predicate(const Source& source);

}  // namespace recount::language
