#pragma once

// What a text declares, and where. It is found from the tokens alone, so a half-typed file has an outline too.

#include <optional>
#include <string>
#include <vector>

#include "support/source.hpp"

namespace recount::language {

/// Offsets into the text of a `Source`.
struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;

    /// A cursor just behind the span is still on it.
    [[nodiscard]] bool touches(std::size_t offset) const { return begin <= offset && offset <= end; }
};

struct Symbol {
    /// Of two symbols with one name, the earlier kind is the likelier meaning. A `variable` is one of a rule or of a
    /// quantifier.
    enum class Kind : std::uint8_t {
        variable,
        constant,
        parameter,
        shared,
        state,
        value,
        type,
        set,
        letter,
        check,
        rule
    };
    Kind kind = Kind::rule;
    std::string name;  ///< Of a rule, its text.
    Span place;        ///< Of the name.
    Span statement;
};

/// What stands at a place in the text.
struct Spot {
    /// Which words can stand there.
    enum class Slot : std::uint8_t { comment, first_word, letter, set, quantity };
    Slot slot = Slot::first_word;
    Span token;  ///< Empty if there is none. Of a name and a sign that touch, it is the name.
    std::string name;
    std::optional<Span> rule;
    std::optional<Symbol> variable;  ///< What the name is, if a `for` or a quantifier binds it.
    std::optional<Symbol> inferred;  ///< What it is in a rule, if nothing declares it.
};

/// In the order of the text. A name that is not declared is listed where it is first used: a state where an agent is in
/// it, and a letter where it is sent, or else received.
std::vector<Symbol> outline_of(const Source& source);

Spot spot_at(const Source& source, std::size_t offset);
/// The symbol that the name at the spot stands for.
std::optional<Symbol> meaning_of(const Spot& spot, const std::vector<Symbol>& outline);
/// The end of the token that begins at `offset`, or `offset` if none does.
std::size_t token_end(const Source& source, std::size_t offset);

}  // namespace recount::language
