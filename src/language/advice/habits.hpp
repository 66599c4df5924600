#pragma once

// What people write because PRISM, Promela, TLA+ or chemistry has it, and what to write instead.

#include <cstdint>
#include <span>
#include <string_view>

namespace recount::language {

struct Habit {
    /// Where in a statement the pattern may begin. The sides of a rule are its sources and targets.
    enum class Place : std::uint8_t { anywhere, sides, elsewhere };
    Place place;
    /// Tokens, with spaces between them. `a|b` is either, and words match in any case. START and END are the ends of
    /// the statement. NAME is a name that is no keyword, NUMBER a natural number, DECIMAL one such as 0.5, and PRIMED a
    /// name such as x'. A pattern that is right in some files has HERE before the token at which the error must be.
    std::string_view pattern;
    /// `{0}`, `{1}` and so on are the tokens that were matched.
    std::string_view advice;
};

/// Of two that match at the same token, the first is the better advice.
std::span<const Habit> habits();

}  // namespace recount::language
