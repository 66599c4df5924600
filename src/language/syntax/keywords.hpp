#pragma once

// The words that have a meaning in the language. None is reserved. A test keeps these lists, the parser and the
// grammars in editors/ in step.

#include <array>
#include <string_view>

namespace recount::language {

inline constexpr auto statement_keywords = std::to_array<std::string_view>(
    {"model", "const", "type", "states", "values", "shared", "input", "accept", "min-size", "set", "check", "param"});

/// The keywords of rules, sets and queries.
inline constexpr auto inner_keywords = std::to_array<std::string_view>(
    {"always",  "and",    "asms",       "avoids", "computes", "cut-off", "cutoff", "do",    "empty",
     "ensures", "equals", "eventually", "exists", "finite",   "for",     "forall", "from",  "if",
     "implies", "in",     "io",         "leads",  "max",      "min",     "not",    "or",    "post",
     "pre",     "rbn",    "reaches",    "read",   "sees",     "subset",  "to",     "until", "well-specified",
     "write"});

/// The sets and numbers that need no declaration.
inline constexpr auto built_in_names =
    std::to_array<std::string_view>({"Accepted", "Inputs", "Rejected", "deadlock", "false", "reg", "size", "true"});

}  // namespace recount::language
