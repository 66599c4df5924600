#pragma once

// What the names on the page stand for.

#include "model/query.hpp"

namespace recount::report {

/// The constants and their values, after any -D.
std::string constants_in_force(const Document& document);
/// The named sets that a query uses, itself or through others, each with its definition.
std::string sets_used_by(const Document& document, const Query& query);
/// The shared variables, the named sets and the rules.
std::string model_glossary(const Document& document);

}  // namespace recount::report
