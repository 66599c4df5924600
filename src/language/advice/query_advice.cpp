#include "language/advice/query_advice.hpp"

#include <fmt/format.h>

#include "model/printing.hpp"
#include "support/text.hpp"

namespace recount::language {
namespace {

/// The user's text, or the placeholder if that is too long to repeat.
std::string repeated_or(const std::string& text, std::string_view placeholder) {
    constexpr std::size_t longest = 60;
    return text.size() <= longest ? printable(text) : std::string(placeholder);
}

/// As one word for a shell. A name may have a prime in it.
std::string in_shell_quotes(std::string_view text) {
    std::string word = "'";
    for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
    return word + "'";
}

}  // namespace

std::string advice_for_missing_start(const Model& model, const Cursor& property, std::string_view prefix) {
    return fmt::format("a start and 'ensures' are missing; write it as in '{{{}: *}} ensures {}{}'",
                       model.agent_states() == 0 ? "idle" : spell(model, StateId{0}), prefix,
                       repeated_or(property.rest(), "..."));
}

std::string advice_for_cutoff_of_runs(const Token& start, Cursor cursor) {
    const std::span<const Token> tokens(&start, &cursor.peek());
    const std::string from = repeated_or(text_between(cursor.source(), tokens.front(), tokens.back()), "A");
    const bool avoids = cursor.take().is_word("avoids");
    const std::string to = repeated_or(cursor.rest(), "B");
    if (avoids) {
        return fmt::format("a cut-off takes a property, not 'avoids'; write 'cutoff {} ensures always !({})'", from,
                           to);
    }
    const bool binds_loosely = std::ranges::any_of(tokens, [](const Token& token) {
        return token.is("|") || token.is_one_of({"or", "implies", "exists", "forall"});
    });
    const std::string set = fmt::format("{} & pre*({})", binds_loosely ? '(' + from + ')' : from, to);
    return fmt::format(
        "a cut-off is about probability 1, as in 'cutoff {} ensures eventually {}'; for the sizes from which some run "
        "exists, use: recount eval FILE {}",
        from, to, in_shell_quotes(set));
}

}  // namespace recount::language
