#pragma once

// Writes the parts of a model in the input syntax, so that whatever is printed can be pasted back.

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "model/query.hpp"

namespace recount {

struct Character {
    std::int32_t code;  ///< Negative for a byte that is not valid UTF-8.
    std::size_t bytes;
};

/// `text` must not be empty.
Character first_character(std::string_view text);

/// The number of bytes at the start of `text` that form a name without quotes.
std::size_t bare_name_length(std::string_view text);

/// A name, in quotes if it needs them. Control characters are escaped, so the result is safe on a terminal.
std::string spell(std::string_view name);
/// `text` with control characters and invalid UTF-8 escaped, and nothing else changed.
std::string printable(std::string_view text);
/// The columns that `text` takes on a terminal.
std::size_t display_width(std::string_view text);
/// "1 agent", "2 agents".
std::string plural(Count count, std::string_view noun);

/// `!a`, `read d`, `sees o` or nothing. With `quoted` false the name stands as it is, which is the form in JSON.
std::string spell_action(const Model& model, const Rule& rule, bool quoted = true);
std::string spell(const Model& model, const Rule& rule);
std::string spell(const Model& model, const Configuration& configuration);
/// A cube in braces, or as a condition where that is shorter.
std::string spell_briefly(const Model& model, const Cube& cube);
/// A built-in set gets a spelling that is not among `defined`, the names of the user's sets.
std::string spell(const Model& model, const SetExpr& set, const std::set<std::string>& defined = {});
std::string spell(const Model& model, const Query& query, const std::set<std::string>& defined = {});

}  // namespace recount
