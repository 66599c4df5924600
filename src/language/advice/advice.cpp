#include "language/advice/advice.hpp"

#include <fmt/args.h>
#include <fmt/format.h>

#include "language/advice/habits.hpp"
#include "language/syntax/keywords.hpp"
#include "language/syntax/rule_syntax.hpp"
#include "support/text.hpp"

namespace recount::language {
namespace {

std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    return part;
}

bool fits(const Token& token, std::string_view choice) {
    if (choice == "END") return token.kind == Token::Kind::end;
    if (choice == "NUMBER") return token.is_number();
    if (choice == "DECIMAL") {
        return token.kind == Token::Kind::word && !token.is_number() &&
               token.text.find_first_not_of("0123456789.") == std::string_view::npos;
    }
    if (choice == "PRIMED") return token.kind == Token::Kind::word && token.text.ends_with('\'');
    if (choice != "NAME") return token.is(choice) || token.is_word(choice);
    return token.is_name() && !token.is_number() && !token.is_one_of(inner_keywords) &&
           !token.is_one_of(statement_keywords);
}

/// The tokens from `first` on that match the pattern, or none. `error` is the offset of the error.
std::span<const Token> match(std::string_view pattern, const std::vector<Token>& statement, std::size_t first,
                             std::size_t error) {
    std::size_t next = first;
    while (!pattern.empty()) {
        std::string_view choices = take_until(pattern, ' ');
        if (choices == "START") {
            if (first != 0) return {};
            continue;
        }
        if (choices == "HERE") {
            if (next == statement.size() || statement[next].offset != error) return {};
            continue;
        }
        bool found = false;
        while (next < statement.size() && !choices.empty()) found |= fits(statement[next], take_until(choices, '|'));
        if (!found) return {};
        ++next;
    }
    return std::span(statement).subspan(first, next - first);
}

std::string advice_text(const Habit& habit, std::span<const Token> matched) {
    fmt::dynamic_format_arg_store<fmt::format_context> words;
    for (const Token& token : matched) words.push_back(token.is_name() ? spell(token.text) : std::string(token.text));
    return fmt::vformat(habit.advice, words);
}

}  // namespace

InputError with_advice(const InputError& error, const Source& source, bool by_line) {
    constexpr std::size_t most_tokens = 10'000;  // A longer statement was written by a program, which has no habits.
    if (error.where().line == 0) return error;
    const std::size_t offset = error.where().offset;
    Lexer lexer(source, by_line, Lexer::Faults::tolerated);
    std::vector<Token> statement;
    lexer.next_from(offset, statement);
    if (statement.size() == 1 || statement.size() > most_tokens) return error;
    const std::size_t sides = by_line ? length_of_sides(statement) : 0;
    for (std::size_t first = 0; first < statement.size(); ++first) {
        for (const Habit& habit : habits()) {
            if (habit.place == (first < sides ? Habit::Place::elsewhere : Habit::Place::sides)) continue;
            const std::span<const Token> matched = match(habit.pattern, statement, first, offset);
            if (matched.empty()) continue;
            const bool here = habit.pattern.find("HERE") != std::string_view::npos;
            return {source.at(here ? offset : matched.front().offset), advice_text(habit, matched)};
        }
    }
    return error;
}

}  // namespace recount::language
