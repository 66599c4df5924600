#include "language/syntax/lexer.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "support/limits.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace recount::language {
namespace {

struct Spelling {
    std::string_view written;
    std::string_view meant;
};

constexpr std::array<Spelling, 21> long_symbols{
    {{"->", "->"}, {":=", ":="}, {"..", ".."}, {"<=", "<="}, {">=", ">="}, {"!=", "!="}, {"==", "="},
     {"&&", "&"},  {"||", "|"},  {"→", "->"},  {"–>", "->"}, {"−>", "->"}, {"≥", ">="},  {"≤", "<="},
     {"≠", "!="},  {"¬", "!"},   {"∧", "&"},   {"∨", "|"},   {"–", "-"},   {"−", "-"},   {"‑", "-"}}};
constexpr std::string_view short_symbols = ":!?{}()[],;*+-<>=&|%/^";

bool all_digits(std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

}  // namespace

bool Token::is_word(std::string_view keyword) const {
    return kind == Kind::word && std::ranges::equal(text, keyword, {}, lower_letter, lower_letter);
}

bool Token::is_one_of(std::span<const std::string_view> keywords) const {
    return std::ranges::any_of(keywords, [&](std::string_view keyword) { return is_word(keyword); });
}

bool Token::is_number() const { return kind == Kind::word && all_digits(text); }

bool Lexer::next(std::vector<Token>& tokens) {
    tokens.clear();
    std::vector<std::size_t> open;
    const std::size_t start = position_;
    while (position_ < text_.size()) {
        const char c = text_[position_];
        if (c == '\n' && by_line_ && open.empty() && !tokens.empty()) break;
        if (c == '#') {
            position_ = std::min(text_.find('\n', position_), text_.size());
        } else if (c == ' ' || (c >= '\t' && c <= '\r')) {
            ++position_;
        } else {
            tokens.push_back(token());
            const bool opens = c == '(' || c == '{' || c == '[';
            if (opens && !std::ranges::binary_search(never_closed_, tokens.back().offset))
                open.push_back(tokens.back().offset);
            if ((c == ')' || c == '}' || c == ']') && !open.empty()) open.pop_back();
        }
    }
    if (!open.empty()) {
        if (!tolerant_) source_.fail(open.back(), fmt::format("this '{}' is never closed", text_[open.back()]));
        never_closed_ = std::move(open);
        seek(start);
        return next(tokens);
    }
    const std::size_t end = tokens.empty() ? position_ : tokens.back().end;
    tokens.push_back({Token::Kind::end, "", end, end});
    return tokens.size() > 1;
}

void Lexer::next_from(std::size_t offset, std::vector<Token>& tokens) {
    while (next(tokens) && tokens.back().end < offset) {
    }
}

Token Lexer::token() {
    const std::string_view rest = text_.substr(position_);
    const auto made = [&](Token::Kind kind, std::string_view text, std::size_t length) {
        position_ += length;
        return Token{kind, text, position_ - length, position_};
    };
    if (const std::size_t length = bare_name_length(rest)) {
        return made(Token::Kind::word, rest.substr(0, length), length);
    }
    if (rest.front() == '"') return quoted();
    for (const auto& [written, meant] : long_symbols) {
        if (rest.front() == written.front() && rest.starts_with(written)) {
            return made(Token::Kind::symbol, meant, written.size());
        }
    }
    const std::string_view character = rest.substr(0, first_character(rest).bytes);
    if (tolerant_ || short_symbols.find(rest.front()) != std::string_view::npos) {
        return made(Token::Kind::symbol, character, character.size());
    }
    source_.fail(position_, fmt::format("unexpected character '{}'; a name that holds it needs double quotes",
                                        printable(character)));
}

Token Lexer::quoted() {
    const std::size_t start = position_++;
    std::string name;
    while (position_ < text_.size() && text_[position_] != '"' && text_[position_] != '\n') {
        if (text_[position_] == '\\') {
            read_escape(name);
        } else {
            name += text_[position_++];
        }
    }
    if (position_ == text_.size() || text_[position_] != '"') {
        if (tolerant_) return {Token::Kind::quoted, text_.substr(start + 1, position_ - start - 1), start, position_};
        source_.fail(start, "this quote is not closed on its line");
    }
    const std::string_view raw = text_.substr(start + 1, position_++ - start - 1);
    return {Token::Kind::quoted, raw == name ? raw : unescaped_.emplace_back(std::move(name)), start, position_};
}

// A backslash before anything but a quote, a backslash or `u{` stands for itself.
void Lexer::read_escape(std::string& name) {
    const std::string_view rest = text_.substr(++position_);
    if (!rest.starts_with("u{")) {
        name += rest.starts_with('"') || rest.starts_with('\\') ? text_[position_++] : '\\';
        return;
    }
    std::int32_t code = -1;
    const char* end = std::from_chars(rest.data() + 2, rest.data() + rest.size(), code, 16).ptr;
    const auto length = static_cast<std::size_t>(end - rest.data());
    if (!rest.substr(length).starts_with('}') || code <= 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
        if (tolerant_) return;
        source_.fail(position_ - 1, "expected a character's hexadecimal code, as in \\u{e9}");
    }
    name += utf8_of(code);
    position_ += length + 1;
}

bool Cursor::skip(std::string_view symbol) {
    if (!peek().is(symbol)) return false;
    ++next_;
    return true;
}

bool Cursor::skip_word(std::string_view keyword) {
    if (!peek().is_word(keyword)) return false;
    ++next_;
    return true;
}

bool Cursor::skip_words(std::string_view first, std::string_view second) {
    if (!peek().is_word(first) || !peek(1).is("-") || !peek(2).is_word(second)) return false;
    next_ += 3;
    return true;
}

void Cursor::expected(std::string_view what) const {
    constexpr std::size_t longest = 60;
    const Token& token = peek();
    const std::string found = source_.text().substr(token.offset, std::min(token.end - token.offset, longest));
    fail(token, at_end() ? fmt::format("expected {}, but the statement ends here", what)
                         : fmt::format("expected {}, not '{}'", what, printable(found)));
}

void Cursor::expect(std::string_view symbol) {
    if (!skip(symbol)) expected(fmt::format("'{}'", symbol));
}

void Cursor::expect_end() const {
    if (!at_end()) expected("the end of the statement");
}

const Token& Cursor::name(std::string_view what) {
    if (!peek().is_name()) expected(what);
    return take();
}

Count Cursor::number() {
    if (!peek().is_number()) expected("a natural number");
    const Token& token = take();
    return natural_number(source_, token.offset, token.text);
}

std::string Cursor::rest() const { return at_end() ? "" : text_between(source_, peek(), tokens_.end()[-2]); }

std::string text_between(const Source& source, const Token& first, const Token& last,
                         const std::map<const Token*, std::string>& replaced) {
    std::string text;
    for (const Token* token = &first; token <= &last; ++token) {
        if (token != &first && token->offset > token[-1].end) text += ' ';
        const auto other = replaced.find(token);
        text +=
            other != replaced.end() ? other->second : source.text().substr(token->offset, token->end - token->offset);
    }
    return text;
}

Count natural_number(const Source& source, std::size_t offset, std::string_view digits) {
    if (!all_digits(digits)) source.fail(offset, fmt::format("expected a natural number, not '{}'", printable(digits)));
    Count value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc{} ||
        value > limits::constant) {
        source.fail(offset, "this number is above the limit of 10^18");
    }
    return value;
}

}  // namespace recount::language
