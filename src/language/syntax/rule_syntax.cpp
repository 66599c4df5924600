#include "language/syntax/rule_syntax.hpp"

#include <fmt/format.h>

#include "language/syntax/keywords.hpp"
#include "language/syntax/parser.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace recount::language {
namespace {

constexpr const char* empty_side =
    "() is a whole side of a rule; agents are paired in order, and those at the end of the longer side leave or arrive";

std::vector<RuleSyntax::Movers> parse_movers(Cursor& cursor, Parser& parser) {
    std::vector<RuleSyntax::Movers> list;
    if (cursor.peek().is("(") && cursor.peek(1).is(")")) {
        cursor.take();
        cursor.take();
        if (cursor.peek().is(",")) cursor.fail(cursor.peek(), empty_side);
        return list;
    }
    do {
        if (cursor.peek().is("(") && cursor.peek(1).is(")")) cursor.fail(cursor.peek(), empty_side);
        if (cursor.at_end() || cursor.peek().is("->"))
            cursor.expected(list.empty() ? "a state, or () for no agent" : "a state");
        RuleSyntax::Movers& movers = list.emplace_back();
        if (cursor.peek().is("(") || cursor.peek(1).is("*")) {
            movers.count = parser.factor("a state");
            cursor.expect("*");
        }
        movers.state = parser.reference("a state");
    } while (cursor.skip(","));
    return list;
}

void parse_action(Cursor& cursor, Parser& parser, RuleSyntax& rule) {
    rule.verb = &cursor.peek();
    if (cursor.skip("!") || cursor.skip("?")) {
        rule.signal = rule.verb->is("?") ? Signal::reception : cursor.skip("!") ? Signal::reliable : Signal::lossy;
        rule.operand = parser.reference("a letter");
    } else if (cursor.skip_word("read") || cursor.skip_word("write")) {
        rule.shorthand = rule.verb->is_word("read") ? Shorthand::Kind::read : Shorthand::Kind::write;
        rule.operand = parser.number("a value");
    } else if (cursor.skip_word("sees")) {
        rule.shorthand = Shorthand::Kind::sees;
        rule.operand = parser.reference("a state");
    } else {
        cursor.expected("an action (!a, !!a, ?a, read d, write d or sees o)");
    }
}

void resolve_action(RuleSyntax& rule, Resolver& resolver, const Source& source, const Model& model) {
    if (rule.signal != Signal::none) {
        for (Node& index : rule.operand.operands) {
            if (index.is_range()) source.fail(index.token->offset, "a rule has one letter; use a variable, with 'for'");
            resolver.number(index, Resolver::Place::index);
        }
        const Token& letter = *rule.operand.token;
        if (!rule.operand.operands.empty() && spell(letter.text) != letter.text) {
            source.fail(letter.offset, "a name with indices cannot be one that needs quotes");
        }
    } else if (rule.shorthand == Shorthand::Kind::sees) {
        resolver.states(rule.operand);
    } else if (rule.shorthand != Shorthand::Kind::none) {
        if (!model.has_register) {
            source.fail(rule.verb->offset, fmt::format("'{}' needs a register; add a 'values' line", rule.verb->text));
        }
        const bool reads = rule.shorthand == Shorthand::Kind::read;
        resolver.value_for(model.domain({}), rule.operand,
                           reads ? Resolver::Place::index : Resolver::Place::assignment);
    }
}

/// `later` are the variables that have no value yet when the range is needed.
void check_order(const Node& range, Interval later, const Source& source) {
    if (range.op == Op::variable && later.contains(range.id)) {
        source.fail(range.token->offset,
                    fmt::format("{} must get its range before another range uses it", spell(range.token->text)));
    }
    for (const Node& operand : range.operands) check_order(operand, later, source);
}

void check_reception(const RuleSyntax& rule, const Source& source) {
    if (rule.guard && (rule.guard->counts || rule.guard->reads)) {
        source.fail(rule.guard->token->offset, "a ?-rule may test indices only, not counts or shared variables");
    }
    if (!rule.assignments.empty())
        source.fail(rule.assignments.front().variable.token->offset, "a ?-rule writes nothing");
}

Loop inferred_loop(std::uint32_t id, const RuleSyntax& rule, const Resolver& resolver, const Source& source,
                   const Model& model) {
    const Variable& variable = resolver.variables()[id];
    const Token& name = *variable.name;
    if (variable.places.empty() && rule.signal == Signal::none && &name == rule.operand.token) {
        source.fail(name.offset, unknown_name("value", name.text, model.domain({}).names.names()));
    }
    if (variable.places.empty()) {
        const bool after_action = rule.guard
                                      ? &name >= rule.guard->first
                                      : !rule.assignments.empty() && &name > rule.assignments.front().variable.token;
        const std::string advice = fmt::format(
            "; {}it needs a range, as in 'for {} in 1..3'",
            after_action
                ? fmt::format("declare it, as in 'shared {}: 0..1'. As a variable of the rule ", spell(name.text))
                : "as a variable ",
            spell(name.text));
        if (variable.uses > 1)
            source.fail(name.offset, fmt::format("unknown name '{}'{}", printable(name.text), advice));
        resolver.unknown(name, "name", advice);
    }
    Loop loop{id, nullptr, Range::of(*variable.places.front())};
    for (const Domain* place : variable.places) loop.values.narrow_to(*place);
    if (loop.values.size() == 0) {
        source.fail(name.offset, fmt::format("no value fits every place where {} is an index", spell(name.text)));
    }
    return loop;
}

}  // namespace

bool is_rule(const std::vector<Token>& statement) {
    // An arrow in a check or a set was meant as an implication, unless the first word is the name of a state.
    const Token& second = statement[1];
    const bool follows_mover = second.is("->") || second.is(",") || second.is("[") || second.is("*");
    if (!follows_mover && statement.front().is_one_of({"check", "set"})) return false;
    return std::ranges::any_of(statement, [](const Token& token) { return token.is("->"); });
}

std::size_t length_of_sides(const std::vector<Token>& statement) {
    if (statement.front().is_one_of(statement_keywords) && !is_rule(statement)) return 0;
    const auto ends_sides = [](const Token& token) { return token.is(":") || token.is_one_of({"if", "do", "for"}); };
    return static_cast<std::size_t>(std::find_if(statement.begin() + 1, statement.end(), ends_sides) -
                                    statement.begin());
}

RuleSyntax parse_rule(Cursor& cursor, const Vocabulary& vocabulary) {
    Parser parser(cursor, vocabulary);
    RuleSyntax rule{&cursor.peek()};
    rule.sources = parse_movers(cursor, parser);
    rule.arrow = &cursor.peek();
    if (!cursor.skip("->"))
        cursor.fail(*rule.arrow, "expected '->'; a name with other signs in it needs double quotes");
    rule.targets = parse_movers(cursor, parser);
    if (cursor.skip(":")) parse_action(cursor, parser, rule);
    if (cursor.skip_word("if")) rule.guard = parser.set();
    for (bool more = cursor.skip_word("do"); more; more = cursor.skip(",")) {
        Node variable = parser.reference("a shared variable");
        cursor.expect(":=");
        rule.assignments.push_back({std::move(variable), parser.number("a value")});
    }
    if (cursor.skip_word("for")) rule.bindings = parser.bindings();
    if (!cursor.at_end() && rule.verb == nullptr && !rule.guard && rule.assignments.empty() && rule.bindings.empty()) {
        cursor.expected("':' and an action, 'if', 'do', 'for' or the end of the rule");
    }
    if (cursor.peek().is_word("if") || cursor.peek().is_word("do") || cursor.peek().is(":")) {
        cursor.fail(cursor.peek(), "a rule has its action, 'if', 'do' and 'for' in that order, each at most once");
    }
    cursor.expect_end();
    rule.tokens = static_cast<std::size_t>(&cursor.peek() - rule.first);
    return rule;
}

std::vector<Loop> resolve_rule(RuleSyntax& rule, Resolver& resolver, const Source& source, const Model& model) {
    for (Node& binding : rule.bindings) resolver.bind(binding);
    for (auto* side : {&rule.sources, &rule.targets}) {
        for (auto& [state, count] : *side) {
            resolver.mover(state);
            if (count) resolver.number(*count, Resolver::Place::index);
        }
    }
    // Only now is `i` in `for j in {i, i + 1}` known to be a variable, and not a new value.
    for (Node& binding : rule.bindings) {
        resolver.range(binding.operands.front());
        check_order(binding.operands.front(), {binding.id, static_cast<Count>(rule.bindings.size()) - 1}, source);
    }
    resolve_action(rule, resolver, source, model);
    if (rule.guard) resolver.set(*rule.guard);
    for (auto& [variable, value] : rule.assignments) {
        resolver.shared(variable);
        variable.op == Op::state ? resolver.number(value, Resolver::Place::condition)
                                 : resolver.value_for(resolver.domain_of(variable), value, Resolver::Place::assignment);
    }
    if (rule.guard) resolver.finish(*rule.guard);
    if (rule.signal == Signal::reception) check_reception(rule, source);
    std::vector<Loop> loops;
    for (std::uint32_t id = 0; id < resolver.variables().size(); ++id) {
        if (resolver.variables()[id].inferred) loops.push_back(inferred_loop(id, rule, resolver, source, model));
    }
    for (const Node& binding : rule.bindings) loops.push_back({binding.id, &binding.operands.front()});
    return loops;
}

}  // namespace recount::language
