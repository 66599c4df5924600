#pragma once

// The syntax of numbers, ranges and sets. No word is reserved: what follows a word shows whether it is a keyword.

#include "language/syntax/node.hpp"
#include "language/vocabulary.hpp"

namespace recount::language {

/// Each function reads as far as its syntax goes.
class Parser {
public:
    /// `depth` is the nesting around the text.
    Parser(Cursor& cursor, const Vocabulary& vocabulary, std::size_t depth = 0)
        : cursor_(cursor), vocabulary_(vocabulary), depth_(depth) {}

    Node set();
    /// The `A implies B implies` before an `eventually`, as `A & B`.
    Node premises();
    Node number(std::string_view what = "a number");
    /// `1..N`, `{a, b}`, or a number, which may be the name of a type.
    Node range(bool may_be_open = false);
    /// A name, with its indices if it has any.
    Node reference(std::string_view what);
    /// `i in T, j in 1..N`
    std::vector<Node> bindings();
    /// An operand of `*`: a name, a power, a negated factor, or a number in brackets.
    Node factor(std::string_view what);

    /// Whether a word that comes before its operand is `keyword`, and not a state or a set of that name.
    [[nodiscard]] bool is_prefix(std::string_view keyword, std::size_t ahead = 0) const;
    bool skip_prefix(std::string_view keyword) { return is_prefix(keyword) && cursor_.skip_word(keyword); }

private:
    /// `levels` more levels of nesting around what `parse` reads.
    template <class Parse>
    Node nested(const Parse& parse, std::size_t levels = 1);
    /// Notes that the text of the node goes from `first` to the cursor.
    [[nodiscard]] Node from(const Token& first, Node node) const;
    Node junction(Op op);
    Node operand();
    Node quantifier();
    Node condition();
    Node cube();
    Node product(std::string_view what);
    Node primary(std::string_view what);

    Cursor& cursor_;
    const Vocabulary& vocabulary_;
    std::size_t depth_;
};

/// Whether a condition begins there. That is how a state is told from a keyword or a set.
bool starts_condition(const Cursor& cursor, std::size_t ahead = 0);

/// Refuses a `depth` beyond the limit.
void check_nesting(const Source& source, const Token& token, std::size_t depth);

}  // namespace recount::language
