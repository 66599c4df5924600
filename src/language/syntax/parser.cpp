#include "language/syntax/parser.hpp"

#include <fmt/format.h>

#include <utility>

#include "support/limits.hpp"

namespace recount::language {
namespace {

bool is_comparator(const Token& token) {
    return token.is("<") || token.is("<=") || token.is("=") || token.is("!=") || token.is(">=") || token.is(">");
}

bool is_operator(const Token& token) {
    return is_comparator(token) || token.is("+") || token.is("-") || token.is("*") || token.is("/") || token.is("%") ||
           token.is("^");
}

/// The lookahead of the `)` that matches the `(` at `ahead`; with `or_comma`, of an earlier comma directly inside.
std::size_t closing(const Cursor& cursor, std::size_t ahead, bool or_comma = false) {
    for (int open = 0; cursor.peek(ahead).kind != Token::Kind::end; ++ahead) {
        const Token& token = cursor.peek(ahead);
        open += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
        if (open == 0 || (or_comma && open == 1 && token.is(","))) break;
    }
    return ahead;
}

bool starts_closure(const Cursor& cursor, std::size_t ahead = 0) {
    return cursor.peek(ahead).is_one_of({"post", "pre"}) && cursor.peek(ahead + 1).is("*") &&
           cursor.peek(ahead + 2).is("(");
}

bool starts_function(const Cursor& cursor, std::size_t ahead = 0) {
    return cursor.peek(ahead + 1).is("(") && cursor.peek(ahead).is_one_of({"min", "max"});
}

template <class... Operands>
Node node_of(Op op, const Token& token, Operands... operands) {
    Node node{op, &token};
    node.operands.reserve(sizeof...(operands));
    (node.operands.push_back(std::move(operands)), ...);
    return node;
}

std::size_t height_of(const Node& node) {
    std::size_t height = 0;
    for (const Node& operand : node.operands) height = std::max(height, height_of(operand) + 1);
    return height;
}

Node alone_or_all(Node node) { return node.operands.size() == 1 ? std::move(node.operands.front()) : std::move(node); }

}  // namespace

bool starts_condition(const Cursor& cursor, std::size_t ahead) {
    const Token& first = cursor.peek(ahead);
    if (first.is("(")) return is_operator(cursor.peek(closing(cursor, ahead) + 1));
    if (starts_function(cursor, ahead)) return cursor.peek(closing(cursor, ahead + 1, true)).is(",");
    const Token& next = cursor.peek(ahead + 1);
    return first.is("-") || (first.is_name() && (is_operator(next) || next.is("[")) && !starts_closure(cursor, ahead));
}

void check_nesting(const Source& source, const Token& token, std::size_t depth) {
    if (depth <= limits::nesting) return;
    source.fail(token.offset,
                fmt::format("this set is nested more than {} levels deep, counting the named sets that it uses",
                            limits::nesting));
}

bool Parser::is_prefix(std::string_view keyword, std::size_t ahead) const {
    const Token& word = cursor_.peek(ahead);
    const Token& next = cursor_.peek(ahead + 1);
    if (!word.is_word(keyword)) return false;
    if (starts_condition(cursor_, ahead)) return next.is("-") && !vocabulary_.has_quantity(word.text);
    if (!vocabulary_.has_set(word.text)) return true;
    if (!next.is_name()) return next.is("(") || next.is("{") || next.is("!");
    const bool joins = next.is_one_of({"reaches", "avoids", "subset", "equals", "and", "or", "to", "until"}) ||
                       (next.is_one_of({"implies", "ensures", "leads"}) && !vocabulary_.has_set(next.text));
    return !joins || starts_condition(cursor_, ahead + 1);
}

template <class Parse>
Node Parser::nested(const Parse& parse, std::size_t levels) {
    check_nesting(cursor_.source(), cursor_.peek(), depth_ += levels);
    Node node = parse();
    depth_ -= levels;
    return node;
}

Node Parser::from(const Token& first, Node node) const {
    node.first = &first;
    node.last = &cursor_.previous();
    return node;
}

Node Parser::set() {
    const Token& first = cursor_.peek();
    Node node{Op::any, &first};
    node.operands.push_back(junction(Op::any));
    while (cursor_.skip_word("implies")) {
        node.operands.back() = node_of(Op::negation, *node.token, std::move(node.operands.back()));
        node.operands.push_back(junction(Op::any));
    }
    return from(first, alone_or_all(std::move(node)));
}

Node Parser::premises() {
    const Token& first = cursor_.peek();
    Node node{Op::all, &first};
    do {
        if (!node.operands.empty() && !cursor_.skip_word("implies")) cursor_.expected("'implies'");
        node.operands.push_back(junction(Op::any));
    } while (!cursor_.peek().is_word("implies") || !is_prefix("eventually", cursor_.peek(1).is("(") ? 2 : 1));
    return from(first, alone_or_all(std::move(node)));
}

Node Parser::junction(Op op) {
    const Token& first = cursor_.peek();
    Node node{op, &first};
    do {
        const Token& next = cursor_.peek();
        node.operands.push_back(from(next, op == Op::any ? junction(Op::all) : operand()));
    } while (cursor_.skip(op == Op::any ? "|" : "&") || cursor_.skip_word(op == Op::any ? "or" : "and"));
    return from(first, alone_or_all(std::move(node)));
}

Node Parser::operand() {
    const Token& first = cursor_.peek();
    if (cursor_.skip("!") || skip_prefix("not")) return node_of(Op::negation, first, nested([&] { return operand(); }));
    if (first.is("{")) return cube();
    if (cursor_.peek(2).is_word("in") && (is_prefix("exists") || is_prefix("forall"))) return quantifier();
    if (starts_condition(cursor_)) return condition();
    const bool closure = starts_closure(cursor_);
    if (closure) {
        cursor_.take();
        cursor_.take();
    }
    if (!cursor_.skip("(")) {
        if (is_prefix("always") || is_prefix("eventually")) {
            cursor_.fail(
                first,
                fmt::format("'{}' cannot stand inside a set; it follows 'ensures', and properties that "
                            "are combined each need their own brackets. For 'B follows every A', write 'A leads to B'",
                            first.text));
        }
        return {.token = &cursor_.name("a set"), .id = static_cast<std::uint32_t>(depth_)};
    }
    Node inner = nested([&] { return set(); });
    if (cursor_.peek().is_word("leads")) cursor_.fail(cursor_.peek(), "'leads to' cannot stand in brackets");
    cursor_.expect(")");
    return closure ? node_of(first.is_word("post") ? Op::post : Op::pre, first, std::move(inner)) : std::move(inner);
}

Node Parser::quantifier() {
    const Token& keyword = cursor_.take();
    Node node{keyword.is_word("exists") ? Op::exists : Op::forall, &keyword, bindings()};
    cursor_.expect(":");
    node.operands.push_back(nested([&] { return set(); }));
    return from(keyword, std::move(node));
}

std::vector<Node> Parser::bindings() {
    std::vector<Node> list;
    do {
        if (cursor_.peek().is_number()) cursor_.expected("a variable");
        const Token& name = cursor_.name("a variable");
        if (!cursor_.skip_word("in")) cursor_.expected("'in' and a range");
        list.push_back(node_of(Op::binding, name, range()));
    } while (cursor_.skip(","));
    return list;
}

Node Parser::condition() {
    const Token& start = cursor_.peek();
    const Token* begin = &start;
    Node chain{Op::all, &start};
    Node left = number();
    if (!is_comparator(cursor_.peek())) cursor_.expected("a comparison such as >= 1 or = true");
    while (is_comparator(cursor_.peek())) {
        const Token& comparator = cursor_.take();
        const Token& first = *std::exchange(begin, &cursor_.peek());
        Node& comparison = chain.operands.emplace_back(
            from(first, node_of(Op::comparison, comparator, std::exchange(left, {}), number())));
        comparison.chained = is_comparator(cursor_.peek());
        if (comparison.chained) left = comparison.operands.back();
    }
    return from(start, alone_or_all(std::move(chain)));
}

Node Parser::cube() {
    Node node{Op::cube, &cursor_.take()};
    while (!cursor_.skip("}")) {
        node.operands.push_back(reference("a state or '}'"));
        cursor_.expect(":");
        const Token& first = cursor_.peek();
        Node held = cursor_.skip("*") ? Node{Op::anything, &first} : number("a count such as 2, 1..4, 3.. or *");
        if (held.op != Op::anything && cursor_.skip("..")) {
            held = node_of(Op::interval, first, std::move(held));
            if (!cursor_.skip("*") && !cursor_.peek().is(",") && !cursor_.peek().is("}")) {
                held.operands.push_back(number());
            }
        }
        node.operands.push_back(std::move(held));
        if (!cursor_.skip(",") && !cursor_.peek().is("}")) cursor_.expected("',' or '}'");
    }
    return node;
}

Node Parser::range(bool may_be_open) {
    const Token& first = cursor_.peek();
    if (!cursor_.skip("{")) {
        Node low = number();
        if (!cursor_.skip("..")) return low;
        const bool is_open = may_be_open && (cursor_.at_end() || cursor_.peek().is("=") || cursor_.peek().is(","));
        return from(first, is_open ? node_of(Op::interval, first, std::move(low))
                                   : node_of(Op::interval, first, std::move(low), number()));
    }
    Node node{Op::listing, &first};
    do {
        node.operands.push_back(number("a value"));
    } while (cursor_.skip(",") && !cursor_.peek().is("}"));
    cursor_.expect("}");
    return node;
}

Node Parser::reference(std::string_view what) {
    Node node{Op::name, &cursor_.name(what)};
    if (!cursor_.skip("[")) return node;
    do {
        node.operands.push_back(nested([&] { return range(); }));
    } while (cursor_.skip(","));
    cursor_.expect("]");
    return node;
}

Node Parser::number(std::string_view what) {
    const Token& first = cursor_.peek();
    Node node = product(what);
    if (!cursor_.peek().is("+") && !cursor_.peek().is("-")) return node;
    node = node_of(Op::sum, first, std::move(node));
    while (cursor_.peek().is("+") || cursor_.peek().is("-")) {
        const Token& sign = cursor_.take();
        Node term = product("a name or a number");
        node.operands.push_back(sign.is("+") ? std::move(term) : node_of(Op::minus, sign, std::move(term)));
    }
    return node;
}

Node Parser::product(std::string_view what) {
    Node node = factor(what);
    for (std::size_t height = 0; cursor_.peek().is("*") || cursor_.peek().is("/") || cursor_.peek().is("%");) {
        height = 1 + (height == 0 ? height_of(node) : height);
        const Token& sign = cursor_.take();
        const Op op = sign.is("*") ? Op::product : sign.is("/") ? Op::quotient : Op::remainder;
        node = node_of(op, sign, std::move(node), nested([&] { return factor("a name or a number"); }, height));
    }
    return node;
}

Node Parser::factor(std::string_view what) {
    const Token& first = cursor_.peek();
    if (cursor_.skip("-")) return node_of(Op::minus, first, nested([&] { return factor(what); }));
    Node base = primary(what);
    if (!cursor_.peek().is("^")) return base;
    const Token& sign = cursor_.take();
    return node_of(Op::power, sign, std::move(base), nested([&] { return factor("an exponent"); }));
}

Node Parser::primary(std::string_view what) {
    const Token& first = cursor_.peek();
    const bool function = starts_function(cursor_);
    if (!function && !first.is("(")) return reference(what);
    if (function) cursor_.take();
    cursor_.take();
    Node node{first.is_word("min") ? Op::minimum : Op::maximum, &first};
    do {
        node.operands.push_back(nested([&] { return number(); }));
    } while (function && cursor_.skip(","));
    cursor_.expect(")");
    return alone_or_all(std::move(node));
}

}  // namespace recount::language
