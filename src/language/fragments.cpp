// Pieces of the language that stand alone, as they do on the command line.

#include <fmt/format.h>

#include "language/advice/advice.hpp"
#include "language/expansion/sets.hpp"
#include "language/queries.hpp"
#include "language/reader.hpp"
#include "language/syntax/parser.hpp"
#include "model/analysis/boxes.hpp"
#include "model/printing.hpp"

namespace recount::language {

namespace {

/// Throws InputError if the set has a linear condition. `reason` completes "..., and".
void require_counting(const Model& model, const SetPtr& set, const Location& where, std::string_view reason) {
    if (!set->has_linear) return;
    for (const SetPtr& operand : operands(*set)) require_counting(model, operand, where, reason);
    throw InputError(where, fmt::format("{} is not a counting set, and {}", spell(model, *set), reason));
}

}  // namespace

Check read_check(const Document& document, const Source& source, std::size_t position) try {
    Statement statement(source);
    Vocabulary vocabulary(document);
    Check check = parse_check(statement.cursor, vocabulary, position);
    check.warnings = std::move(vocabulary.warnings);
    return check;
} catch (const InputError& error) {
    throw with_advice(error, source, false);
}

SetPtr read_set(const Document& document, const Source& source, std::vector<Diagnostic>* warnings) try {
    Statement statement(source);
    Vocabulary vocabulary(document);
    SetPtr set = parse_set(statement.cursor, vocabulary, Role::definition);
    statement.cursor.expect_end();
    if (warnings != nullptr) *warnings = std::move(vocabulary.warnings);
    return set;
} catch (const InputError& error) {
    throw with_advice(error, source, false);
}

SetPtr read_counting_set(const Document& document, const Source& source, std::vector<Diagnostic>* warnings) {
    SetPtr set = read_set(document, source, warnings);
    if (set->has_linear && most_agents(document.model, *set) == unbounded) {
        require_counting(document.model, set, source.at(0), "can be listed only as part of a finite set");
    }
    return set;
}

std::pair<Document, SetPtr> read_predicate(const Source& source) {
    Document document;
    Statement statement(source);
    Cursor& cursor = statement.cursor;
    for (bool after_arithmetic = false; !cursor.at_end();) {
        const bool closure = !starts_condition(cursor) && cursor.peek(1).is("*") && cursor.peek(2).is("(");
        const bool variable =
            cursor.peek().is_name() && !cursor.peek(1).is("(") && (starts_condition(cursor) || after_arithmetic);
        const Token& token = cursor.take();
        if (token.is("{") || (closure && token.is_name() && !token.is_number()) ||
            (!variable && token.is_word("deadlock"))) {
            cursor.fail(
                token,
                "a predicate is made of conditions such as x + 2*y >= 3; cubes, post*, pre* and deadlock need a model");
        }
        if (variable && !token.is_number() && !token.is_word("size")) document.model.states.intern(token.text);
        if (token.is("(")) continue;
        after_arithmetic =
            token.kind == Token::Kind::symbol && token.text.find_first_of("+-*/%<=>") != std::string_view::npos;
    }
    SetPtr predicate = read_set(document, source);
    if (document.model.states.size() == 0) source.fail(0, "the predicate names no input");
    require_counting(document.model, predicate, source.at(0), "broadcast protocols compute nothing else");
    return {std::move(document), std::move(predicate)};
}

}  // namespace recount::language
