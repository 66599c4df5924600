#include "language/warnings/review.hpp"

#include <fmt/format.h>

#include "language/expansion/folding.hpp"
#include "support/text.hpp"

namespace recount::language {
namespace {

bool is_variable(const Node& node) { return node.op == Op::variable; }
bool is_zero(const Node& node) { return node.op == Op::literal && node.value == Value{}; }
bool is_equation(const Node& comparison) { return comparison.token->is("=") || comparison.token->is("!="); }

/// Whether a constant or a variable stands in it, other than as an index.
bool has_named_number(const Node& node) {
    if (node.op == Op::literal) return !node.value.name && !node.token->is_number();
    if (node.op == Op::state || node.op == Op::shared) return false;
    return is_variable(node) || std::ranges::any_of(node.operands, has_named_number);
}

bool is_sum_of_states(const Node& node) {
    return node.op == Op::state || (node.op == Op::sum && std::ranges::all_of(node.operands, is_sum_of_states));
}

/// Whether `size` occurs without a constant added to it. Whoever writes `size + 1` has remembered the mover.
bool has_bare_size(const Node& node) {
    const auto is_size = [](const Node& part) { return part.op == Op::size; };
    const auto is_added = [](const Node& part) { return part.op == Op::literal; };
    if (node.op == Op::sum && std::ranges::any_of(node.operands, is_size))
        return std::ranges::none_of(node.operands, is_added);
    return is_size(node) || std::ranges::any_of(node.operands, has_bare_size);
}

/// In a guard, `size` leaves out the mover. That is harmless in `done = size`, where both sides do, and is clearly
/// meant in `size = 0`.
bool size_misleads(const Node& comparison) {
    const Node& left = comparison.operands.front();
    const Node& right = comparison.operands.back();
    const auto is_plain = [](const Node& size, const Node& other) {
        return size.op == Op::size && (is_sum_of_states(other) || is_zero(other));
    };
    return has_bare_size(comparison) && !is_plain(left, right) && !is_plain(right, left);
}

/// The names in the terms of a side, without its indices and coefficients.
void add_terms(const Node& node, std::vector<const Node*>& terms) {
    if (node.op == Op::sum || node.op == Op::minus) {
        for (const Node& operand : node.operands) add_terms(operand, terms);
    } else if (node.op == Op::product || node.op == Op::quotient || node.op == Op::remainder) {
        add_terms(node.op == Op::product ? node.operands.back() : node.operands.front(), terms);
    } else {
        terms.push_back(&node);
    }
}

}  // namespace

void Review::whole_set(const Node& node, const SetExpr& set) {
    // A start that is empty has a warning of its own.
    const auto* junction = set.as<Junction>();
    if (role_ == Role::start && junction != nullptr && constant_value(set) == false) return;
    if (role_ == Role::subject) exempt_ = &node;
    part(node);
}

bool Review::part(const Node& node) {
    bool amiss = false;
    for (const Node& operand : node.operands) amiss = part(operand) || amiss;
    if (node.op == Op::binding) hidden_name(*node.token);
    if (node.op == Op::comparison || node.op == Op::set) size_in_guard(node);
    if (node.op == Op::comparison) {
        digit_names(node);
        if (!node.counts && !node.reads) return unlike_sides(node);
    }
    return amiss || constant_part(node);
}

std::string Review::text_of(const Node& node) const {
    constexpr std::ptrdiff_t most_tokens = 30;
    const bool is_long = node.last - node.first > most_tokens;
    return printable(text_between(source_, *node.first, is_long ? node.first[most_tokens] : *node.last)) +
           (is_long ? " ..." : "");
}

/// Whether a constant part is probably deliberate: a start may say `a >= 0` to leave a state free, and a named constant
/// may make a bound in a guard trivial.
bool Review::is_meant(const Node& node) const {
    if (node.op == Op::interval) return node.has(is_variable);
    if (node.outcome != Outcome::always_true) return false;
    if (role_ == Role::guard) return has_named_number(node);
    return (role_ == Role::start || role_ == Role::definition) && !node.reads;
}

bool Review::constant_part(const Node& node) {
    if (node.outcome == Outcome::unseen || node.outcome == Outcome::varies || &node == exempt_ || is_meant(node))
        return false;
    std::string message = text_of(node) + (node.outcome == Outcome::always_true ? " is always true" : " is never true");
    if (node.op == Op::interval) message = fmt::format("the range {} is empty", text_of(node));
    for (const Node& side : node.operands) {
        if (node.op != Op::comparison || side.op != Op::shared || node.counts) continue;
        constexpr std::size_t values_shown = 8;
        message += fmt::format("; the values of {} are {}", spell(side.token->text),
                               spell_domain(model_.domain(VariableId{side.id}), values_shown));
    }
    vocabulary_.warn(source_, *node.first, message);
    return true;
}

bool Review::unlike_sides(const Node& comparison) {
    if (!is_equation(comparison)) return false;
    const auto may_be = [&](const Node& node, const ValueTest& test) { return can_be(node, test, model_, variables_); };
    const auto is_unlike = [&](const Node& side, const Node& other) {
        if (side.op != Op::literal || !side.value.name) return !may_be(side, is_number) && !may_be(other, is_name);
        return !may_be(other, [&](const Value& value) { return value == side.value; });
    };
    const Node* named = &comparison.operands.front();
    const Node* other = &comparison.operands.back();
    if (!is_unlike(*named, *other)) std::swap(named, other);
    if (!is_unlike(*named, *other)) return false;

    std::vector<std::string> counted;
    const Node* range = is_variable(*named) ? variables_[named->id].range : nullptr;
    for (std::size_t i = 0; range != nullptr && range->op == Op::listing && i < range->operands.size(); ++i) {
        const std::string_view name = range->operands[i].token->text;
        if (vocabulary_.has_quantity(name)) counted.push_back(spell(name));
    }
    const std::string name = spell(named->token->text);
    std::string reason = is_variable(*named) ? name + " ranges over names, not numbers"
                                             : name + " is a value that the other side never has";
    if (!counted.empty()) {
        const bool is_state = !model_.variable_names.find(range->operands.front().token->text);
        reason =
            fmt::format("{} {}, but in braces a name is a new value; for a choice of them, use indices or write '|'",
                        fmt::join(counted, " and "),
                        counted.size() == 1 ? (is_state ? "is a state" : "is a shared variable")
                                            : (is_state ? "are states" : "are shared variables"));
    }
    const char* outcome = comparison.token->is("=") ? "never" : "always";
    vocabulary_.warn(source_, *comparison.first, fmt::format("{} is {} true: {}", text_of(comparison), outcome, reason),
                     reason);
    return true;
}

/// Warns where digits could be a state or a number. The one clear form is `1 + 2 >= 3`, with only states on the left
/// and none on the right.
void Review::digit_names(const Node& comparison) {
    const Node& right = comparison.operands.back();
    std::vector<const Node*> terms;
    add_terms(comparison.operands.front(), terms);
    const bool only_states = std::ranges::all_of(terms, [](const Node* term) { return term->op == Op::state; });
    if (!right.counts && (only_states ? !right.reads : !comparison.operands.front().counts)) return;
    if (right.counts) add_terms(right, terms);
    for (const Node* term : terms) {
        const std::string_view name = term->token->text;
        if (!term->token->is_number() || !model_.states.find(name)) continue;
        vocabulary_.warn(source_, *term->token,
                         fmt::format("{0} is both a state and a number, and here it is the {1}; \"{0}\" in quotes is "
                                     "always the state",
                                     name, term->op == Op::state ? "state" : "number"),
                         fmt::format("{} as {}", name, term->op == Op::state));
    }
}

void Review::size_in_guard(const Node& node) {
    const auto* named = node.op == Op::set ? node.set->as<Named>() : nullptr;
    if (node.op == Op::set ? named == nullptr || !vocabulary_.sized.contains(named->operand.get())
                           : !size_misleads(node))
        return;
    misleading_size_ = true;
    if (role_ != Role::guard) return;
    vocabulary_.warn(source_, node.op == Op::set ? *node.token : *node.first,
                     "in a guard, 'size' counts only the other agents and leaves out the mover; for all agents, add "
                     "the movers, as in size + 1");
}

void Review::hidden_name(const Token& variable) {
    if (!vocabulary_.has_quantity(variable.text) && !vocabulary_.declarations().values.find(variable.text)) return;
    vocabulary_.warn(source_, variable,
                     fmt::format("the variable {0} hides the {1} {0}", spell(variable.text),
                                 vocabulary_.has_quantity(variable.text) ? "declared name" : "value"));
}

}  // namespace recount::language
