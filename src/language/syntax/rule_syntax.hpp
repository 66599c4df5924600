#pragma once

// `SOURCES -> TARGETS [: ACTION] [if GUARD] [do X := VALUE, ...] [for x in RANGE, ...]`. Each word is told by its
// place, so a state or a letter may be called `if`.

#include "language/expansion/instances.hpp"
#include "language/syntax/resolver.hpp"

namespace recount::language {

struct RuleSyntax {
    /// `a`, or `2*a`.
    struct Movers {
        Node state;
        std::optional<Node> count;
    };
    struct Assignment {
        Node variable;
        Node value;
    };

    const Token* first = nullptr;
    const Token* arrow = nullptr;
    std::vector<Movers> sources;  ///< None for `()`.
    std::vector<Movers> targets;
    const Token* verb = nullptr;  ///< The first token of the action, if there is one.
    Signal signal = Signal::none;
    Shorthand::Kind shorthand = Shorthand::Kind::none;
    Node operand;  ///< The letter, the state that is seen, or the value that is read or written.
    std::optional<Node> guard;
    std::vector<Assignment> assignments;
    std::vector<Node> bindings;
    std::size_t tokens = 0;  ///< The length of the statement.
};

bool is_rule(const std::vector<Token>& statement);
/// How many tokens are the sources, the arrow and the targets, or may be meant as such. A declaration has none.
std::size_t length_of_sides(const std::vector<Token>& statement);
RuleSyntax parse_rule(Cursor& cursor, const Vocabulary& vocabulary);

/// Resolves the names, refuses an ill-formed rule, and returns a loop over the range of each variable.
std::vector<Loop> resolve_rule(RuleSyntax& rule, Resolver& resolver, const Source& source, const Model& model);

}  // namespace recount::language
