#include "language/expansion/sets.hpp"

#include <utility>

#include <fmt/format.h>

#include "language/expansion/folding.hpp"
#include "language/expansion/instances.hpp"
#include "language/syntax/parser.hpp"
#include "language/syntax/resolver.hpp"
#include "language/warnings/review.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::language {
namespace {

SetPtr observed(const Node& node, SetPtr set) {
    if (node.outcome == Outcome::varies) return set;
    const std::optional<bool> value = constant_value(*set);
    node.observe(!value ? Outcome::varies : *value ? Outcome::always_true : Outcome::always_false);
    return set;
}

/// A junction that is constant only because an operand is, or because it has none, gets no warning of its own.
SetPtr observed(const Node& node, Joiner& joiner) {
    if (joiner.is_trivial()) node.observe(Outcome::varies);
    return observed(node, joiner.result());
}

}  // namespace

SetPtr SetBuilder::of(const Node& node) {
    switch (node.op) {
        case Op::set:
            return node.set;
        case Op::comparison:
            return observed(node, conditions_.of(node));
        case Op::cube:
            return vocabulary_.kept_or_stand_in(cube(node));
        case Op::negation:
            return conditions_.complement_of(node, of(node.operands.front()));
        case Op::post:
            return post_star(of(node.operands.front()));
        case Op::pre:
            return pre_star(of(node.operands.front()));
        case Op::exists:
        case Op::forall:
            return quantifier(node);
        default:
            return junction(node);
    }
}

SetPtr SetBuilder::junction(const Node& node) {
    Joiner joiner(model_, node.op == Op::all);
    for (const Node& operand : node.operands) {
        if (!joiner.add(of(operand))) break;
    }
    conditions_.spend(node, joiner.parts() * limits::terms_of_a_part);
    return observed(node, joiner);
}

SetPtr SetBuilder::quantifier(const Node& node) {
    const Node& body = node.operands.back();
    std::vector<Loop> loops;
    for (const Node& binding : node.operands) {
        if (&binding != &body) loops.push_back({binding.id, &binding.operands.front()});
    }
    Instances instances(evaluator_, std::move(loops), &body, node.op == Op::exists);
    Quotas& quotas = vocabulary_.quotas;
    const auto tokens = static_cast<std::size_t>(node.last - node.first) + 1;
    const std::size_t count =
        instances.count(std::min(quotas.quantified.left(), quotas.quantified_tokens.left() / tokens));
    evaluator_.spend(node, quotas.quantified, count);
    evaluator_.spend(node, quotas.quantified_tokens, count, tokens);
    Joiner joiner(model_, node.op == Op::forall);
    instances.for_each([&] {
        const SetPtr part = of(body);
        // The parts of a junction have been counted, and the tests of a shared variable are merged.
        if (!part->as<Junction>() && !part->as<ValueIn>()) conditions_.spend(node, limits::terms_of_a_part);
        return joiner.add(part);
    });
    return observed(node, joiner);
}

Interval SetBuilder::counts(const Node& held) {
    if (held.op == Op::anything) return any_count;
    const bool is_interval = held.op == Op::interval;
    const Count low = evaluator_.number(is_interval ? held.operands.front() : held);
    const Count high = !is_interval                ? low
                       : held.operands.size() == 1 ? unbounded
                                                   : evaluator_.number(held.operands.back());
    if (low > high) evaluator_.fail(held, fmt::format("the lower bound {} is above the upper bound {}", low, high));
    return {low, high};
}

std::vector<ValueId> SetBuilder::values(const Node& held, VariableId variable) {
    if (held.op == Op::anything) return {};
    if (held.op != Op::interval) return {evaluator_.stored(held, variable, evaluator_.value(held))};
    const Interval range = counts(held);
    // The ends must be values. Between them a listed domain may have gaps, and come in any order.
    std::vector<ValueId> list{evaluator_.stored(held, variable, {range.low})};
    if (range.bounded()) static_cast<void>(evaluator_.stored(held, variable, {range.high}));
    const Domain& domain = model_.domain(variable);
    const std::uint32_t first = domain.is_numeric() ? std::uint32_t{list.front()} : 0;
    for (std::uint32_t position = first; position < domain.size; ++position) {
        const Value value = value_at(domain, ValueId{position});
        if (domain.is_numeric() && value.number > range.high) break;
        if (!value.name && value.number > range.low && value.number <= range.high) list.push_back(ValueId{position});
    }
    std::ranges::sort(list);
    conditions_.spend(held, list.size());
    return list;
}

SetPtr SetBuilder::cube(const Node& node) {
    std::map<StateId, Interval> bounds;
    std::map<VariableId, std::vector<ValueId>> listed;  // An empty list stands for all values.
    bool others_free = false;
    for (std::size_t i = 0; i < node.operands.size(); i += 2) {
        const Node& key = node.operands[i];
        const Node& held = node.operands[i + 1];
        others_free = others_free || key.op == Op::anything;
        if (key.op == Op::anything) continue;
        const bool is_state = key.op == Op::state;
        const bool is_fixed_parameter =
            !is_state && vocabulary_.declarations().constants.contains(std::string(key.token->text));
        const Interval range = is_state || is_fixed_parameter ? counts(held) : any_count;
        if (range.low < 0)
            evaluator_.fail(held, is_fixed_parameter || model_.is_counter(StateId{key.id})
                                      ? "a counter or parameter is never below 0"
                                      : fmt::format("a state cannot hold {} agents", range.low));
        if (is_fixed_parameter && !range.contains(model_.domain(VariableId{key.id}).least)) return truth(false);
        if (is_fixed_parameter) continue;
        for (const std::uint32_t id : evaluator_.members(key)) {
            if (is_state ? bounds.emplace(StateId{id}, range).second
                         : listed.emplace(VariableId{id}, values(held, VariableId{id})).second) {
                continue;
            }
            evaluator_.fail(key, fmt::format("{} is listed twice in this cube",
                                             is_state ? spell(model_, StateId{id}) : spell(model_, VariableId{id})));
        }
    }
    Written written;
    for (const StateId id : model_.counter_ids()) {
        const Interval range = others_free ? any_count : model_.counter(id).usual();
        if (bounds.emplace(id, range).second && range != any_count) written.unlisted_counters.push_back(id);
    }
    conditions_.spend(node, bounds.size() + model_.variables.size());
    Cube cube;
    for (const auto& [state, range] : bounds) cube.bounds.push_back({state, range});
    for (const VariableId variable : model_.variable_names.ids()) {
        const auto given = listed.find(variable);
        if (given == listed.end() ? others_free : given->second.empty()) continue;
        if (given == listed.end()) written.unlisted.push_back(variable);
        cube.shared.push_back(
            {variable, given == listed.end() ? std::vector{model_.variables[variable].initial} : given->second});
    }
    constexpr std::size_t further_terms_a_variable = 3;  // Each has a list of values of its own.
    conditions_.spend(node, further_terms_a_variable * cube.shared.size());
    return make_set(std::move(cube), std::make_shared<const Written>(std::move(written)));
}

SetPtr parse_set(Cursor& cursor, Vocabulary& vocabulary, Role role, std::size_t depth) {
    return expand_set(Parser(cursor, vocabulary, depth).set(), cursor, vocabulary, role);
}

SetPtr expand_set(Node node, const Cursor& cursor, Vocabulary& vocabulary, Role role) {
    const Role outer = std::exchange(vocabulary.role, role);
    Resolver resolver(cursor.source(), vocabulary);
    resolver.set(node);
    resolver.finish(node);
    Evaluator evaluator(cursor.source(), vocabulary.model(), resolver.variables());
    SetPtr set = SetBuilder(evaluator, vocabulary).of(node);
    // The depth includes the named sets that are used. One level of brackets makes up to three levels of SetExpr.
    check_nesting(cursor.source(), cursor.peek(), set->depth / 4);
    Review review(cursor.source(), vocabulary, resolver.variables(), role);
    review.whole_set(node, *set);
    if (role == Role::definition && review.has_misleading_size()) vocabulary.sized.insert(set.get());
    vocabulary.role = outer;
    return set;
}

Weights parse_objective(Cursor& cursor, Vocabulary& vocabulary) {
    Node node = Parser(cursor, vocabulary).number("a sum of counts");
    Resolver resolver(cursor.source(), vocabulary);
    resolver.number(node, Resolver::Place::sum);
    Evaluator evaluator(cursor.source(), vocabulary.model(), resolver.variables());
    Weights terms = Conditions(evaluator, vocabulary).objective(node);
    Review(cursor.source(), vocabulary, resolver.variables(), Role::other).part(node);
    return terms;
}

std::vector<StateId> parse_states(Cursor& cursor, Vocabulary& vocabulary, bool one) {
    Node node = Parser(cursor, vocabulary).reference("a state");
    Resolver resolver(cursor.source(), vocabulary);
    resolver.states(node);
    if (one && node.pattern) cursor.fail(*node.token, "expected one state, not a pattern");
    const Evaluator evaluator(cursor.source(), vocabulary.model(), resolver.variables());
    std::vector<StateId> states;
    for (const std::uint32_t id : evaluator.members(node)) states.push_back(StateId{id});
    evaluator.spend(node, vocabulary.quotas.terms, states.size());
    Review(cursor.source(), vocabulary, resolver.variables(), Role::other).part(node);
    return states;
}

}  // namespace recount::language
