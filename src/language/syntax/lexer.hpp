#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/count.hpp"
#include "support/source.hpp"

namespace recount::language {

struct Token {
    enum class Kind : std::uint8_t { word, quoted, symbol, end };
    Kind kind = Kind::end;
    std::string_view text;  ///< A name without its quotes; a symbol in its plainest spelling.
    std::size_t offset = 0;
    std::size_t end = 0;

    [[nodiscard]] bool is_name() const { return kind == Kind::word || kind == Kind::quoted; }
    [[nodiscard]] bool is(std::string_view symbol) const { return kind == Kind::symbol && text == symbol; }
    /// Whether this is the keyword, in any case.
    [[nodiscard]] bool is_word(std::string_view keyword) const;
    [[nodiscard]] bool is_one_of(std::span<const std::string_view> keywords) const;
    [[nodiscard]] bool is_one_of(std::initializer_list<std::string_view> keywords) const {
        return is_one_of(std::span(keywords));
    }
    [[nodiscard]] bool is_number() const;
};

/// Splits a source into statements. Tokens refer to the source and to the lexer, which must both outlive them.
class Lexer {
public:
    /// If faults are tolerated, nothing is refused: a stray character is a symbol, an open quote ends with its line,
    /// and a bracket that is never closed joins no lines.
    enum class Faults : std::uint8_t { refused, tolerated };

    /// With `by_line`, a line end outside brackets ends a statement. Without, the whole source is one.
    Lexer(const Source& source, bool by_line, Faults faults = Faults::refused)
        : source_(source), text_(source.text()), by_line_(by_line), tolerant_(faults == Faults::tolerated) {}

    /// Reads the next statement, closed by an `end` token. Returns false if there is none.
    bool next(std::vector<Token>& tokens);
    /// Reads on to the first statement that does not end before `offset`. If there is none, only `end` is left.
    void next_from(std::size_t offset, std::vector<Token>& tokens);
    /// Goes on from the statement that begins there.
    void seek(std::size_t offset) { position_ = offset; }
    /// Reads the token that begins here.
    Token token();

private:
    Token quoted();
    void read_escape(std::string& name);

    const Source& source_;
    std::string_view text_;
    bool by_line_;
    bool tolerant_;
    std::vector<std::size_t> never_closed_;  ///< The offsets of such brackets, in order.
    std::size_t position_ = 0;
    std::deque<std::string> unescaped_;
};

/// A place in a statement.
class Cursor {
public:
    Cursor(const Source& source, const std::vector<Token>& tokens) : source_(source), tokens_(tokens) {}

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
        return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
    }
    /// Where the statement begins.
    [[nodiscard]] const Token& first() const { return tokens_.front(); }
    /// The token that was taken last. There must be one.
    [[nodiscard]] const Token& previous() const { return tokens_[next_ - 1]; }
    [[nodiscard]] bool at_end() const { return peek().kind == Token::Kind::end; }
    const Token& take() { return at_end() ? peek() : tokens_[next_++]; }
    bool skip(std::string_view symbol);
    bool skip_word(std::string_view keyword);
    /// Skips a keyword with a hyphen in it, such as `min-size`.
    bool skip_words(std::string_view first, std::string_view second);

    void expect(std::string_view symbol);
    void expect_end() const;
    const Token& name(std::string_view what);
    Count number();

    /// What is left of the statement, on one line and without comments.
    [[nodiscard]] std::string rest() const;

    [[nodiscard]] const Source& source() const { return source_; }
    [[noreturn]] void fail(const Token& token, const std::string& message) const {
        source_.fail(token.offset, message);
    }
    [[noreturn]] void expected(std::string_view what) const;

private:
    const Source& source_;
    const std::vector<Token>& tokens_;
    std::size_t next_ = 0;
};

/// The whole of `source` as one statement.
struct Statement {
    explicit Statement(const Source& source) : lexer(source, false), cursor(source, tokens) { lexer.next(tokens); }

    Lexer lexer;
    std::vector<Token> tokens;
    Cursor cursor;
};

/// The tokens of one statement from `first` to `last`, on one line and without comments. Some may be `replaced`.
std::string text_between(const Source& source, const Token& first, const Token& last,
                         const std::map<const Token*, std::string>& replaced = {});

/// The value of a string of decimal digits. Refuses anything else, and numbers above the limit, at `offset`.
Count natural_number(const Source& source, std::size_t offset, std::string_view digits);

}  // namespace recount::language
