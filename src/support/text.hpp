#pragma once

// Characters and names.

#include <cstdint>
#include <string>
#include <string_view>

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
/// A to Z in lower case, and any other byte as it is.
constexpr char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
/// With A to Z in lower case.
std::string lower_case(std::string_view text);
bool among(std::string_view word, std::initializer_list<std::string_view> words);

/// "1 agent", "2 agents".
std::string plural(std::int64_t count, std::string_view noun);

}  // namespace recount
