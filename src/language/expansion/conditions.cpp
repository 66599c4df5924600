#include "language/expansion/conditions.hpp"

#include <fmt/format.h>

#include "language/expansion/folding.hpp"
#include "language/expansion/instances.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::language {
namespace {

bool is_remainder_of_counts(const Node& node) { return node.op == Op::remainder && node.counts; }

Interval shifted_by(Interval range, Count by) {
    return {range.low == -unbounded ? range.low : range.low + by, range.bounded() ? range.high + by : unbounded};
}

}  // namespace

SetPtr Conditions::of(const Node& comparison) {
    std::vector<VariableId> open;
    evaluator_.add_open(comparison, open);
    if (open.empty()) return comparison.counts ? of_counts(comparison) : truth(evaluator_.holds(comparison));
    const SetPtr set = open.size() == 1 && !comparison.counts ? solved(comparison, open.front()) : nullptr;
    return set ? set : by_cases(comparison, open.front());
}

SetPtr Conditions::complement_of(const Node& node, const SetPtr& set) {
    SetPtr result = folded_negation(model_, set);
    if (const auto* test = result->as<ValueIn>()) {
        spend(node, test->values.size() * sizeof(ValueId) / limits::bytes_of_a_term);
    }
    return result;
}

SetPtr Conditions::solved(const Node& comparison, VariableId variable) {
    const Domain& domain = model_.domain(variable);
    const auto [accepted, negated] = Comparator::of(comparison);
    const bool on_left = comparison.operands.front().reads;
    const Node& other = on_left ? comparison.operands.back() : comparison.operands.front();
    std::vector<ValueId> values;
    if (domain.is_numeric()) {
        // In `z = x`, the case for z may have given it a name, with which there is no arithmetic.
        const auto holds_name = [&](const Node& side) {
            const Value* value = side.op == Op::shared ? evaluator_.cell(side) : nullptr;
            return value != nullptr && value->name;
        };
        if (std::ranges::any_of(comparison.operands, holds_name)) return nullptr;
        Value& unknown = evaluator_.assumed.emplace_back(variable, Value{}).second;
        const auto found = solutions(evaluator_, comparison, !negated, unknown, Range::of(domain).numbers);
        evaluator_.assumed.pop_back();
        if (!found) return nullptr;
        for (const Interval part : *found) {
            for (Count value = part.low; value <= part.high; ++value)
                values.push_back(static_cast<ValueId>(value - domain.least));
        }
    } else {
        const Node& tested = on_left ? comparison.operands.front() : comparison.operands.back();
        if (accepted != Interval{0, 0} || tested.op != Op::shared || other.reads) return nullptr;
        if (const auto value = position_in(domain, evaluator_.value(other))) values.push_back(*value);
    }
    spend(comparison, values.size());
    const SetPtr set = value_in(model_, variable, std::move(values));
    return negated ? complement_of(comparison, set) : set;
}

SetPtr Conditions::by_cases(const Node& comparison, VariableId variable) {
    const Domain& domain = model_.domain(variable);
    spend(comparison, 2 * limits::terms_of_a_part * domain.size);
    Joiner cases(model_, false);
    for (std::uint32_t value = 0; value < domain.size; ++value) {
        evaluator_.assumed.emplace_back(variable, value_at(domain, ValueId{value}));
        Joiner both(model_, true);
        both.add(value_in(model_, variable, {ValueId{value}}));
        both.add(of(comparison));
        evaluator_.assumed.pop_back();
        cases.add(both.result());
    }
    return cases.result();
}

void Conditions::add(const Node& node, Count factor, CountForm& form) {
    if (!node.counts) {
        form.constant = evaluator_.plus(node, form.constant, evaluator_.times(node, factor, evaluator_.number(node)));
    } else if (node.op == Op::size) {
        form.everyone = evaluator_.plus(node, form.everyone, factor);
    } else if (node.op == Op::state) {
        const std::vector<std::uint32_t> states = evaluator_.members(node);
        spend(node, states.size());
        for (const std::uint32_t state : states) form.terms.push_back({StateId{state}, factor});
    } else if (node.op == Op::sum || node.op == Op::minus) {
        for (const Node& operand : node.operands) add(operand, node.op == Op::sum ? factor : -factor, form);
    } else if (node.op == Op::product && node.operands.front().counts != node.operands.back().counts) {
        const std::size_t counted = node.operands.front().counts ? 0 : 1;
        add(node.operands[counted], evaluator_.times(node, factor, evaluator_.number(node.operands[1 - counted])),
            form);
    } else if (node.op == Op::quotient) {
        const Count divisor = divisor_of(node);
        Quotient quotient{factor, {}, std::abs(divisor)};
        add(node.operands.front(), divisor < 0 ? -1 : 1, quotient.dividend);
        form.quotients.push_back(std::move(quotient));
    } else if (node.op == Op::remainder) {
        evaluator_.fail(node, "a remainder of counts must be a whole side of a comparison, as in (a + b) % 3 = 1");
    } else {
        evaluator_.fail(
            node, "this is not linear: counts can only be added, subtracted, and multiplied or divided by constants");
    }
}

Count Conditions::divisor_of(const Node& division) {
    const Node& divisor = division.operands.back();
    if (divisor.counts) {
        evaluator_.fail(divisor, fmt::format("a {} is taken by a constant, not by a count",
                                             division.op == Op::quotient ? "quotient" : "remainder"));
    }
    const Count value = evaluator_.number(divisor);
    if (value == 0) evaluator_.fail(division, "division by zero");
    return value;
}

Weights Conditions::weights(const Node& node, CountForm form) {
    if (!std::ranges::is_sorted(form.terms)) std::ranges::sort(form.terms);
    Weights terms;
    for (const Term term : form.terms) {
        if (terms.empty() || terms.back().state != term.state) terms.push_back({term.state, 0});
        terms.back().coefficient = evaluator_.plus(node, terms.back().coefficient, term.coefficient);
    }
    if (form.everyone == 0) {
        std::erase_if(terms, [](Term term) { return term.coefficient == 0; });
        return terms;
    }
    spend(node, model_.agent_states());
    for (const Term term : model_.size_terms()) terms.push_back({term.state, form.everyone});
    return collected(std::move(terms));
}

SetPtr Conditions::of_counts(const Node& comparison) {
    const auto [accepted, negated] = Comparator::of(comparison);
    Constraint constraint{{}, accepted};
    if (std::ranges::any_of(comparison.operands, is_remainder_of_counts)) {
        constraint = on_remainder(comparison);
    } else {
        add(comparison.operands.front(), 1, constraint.form);
        add(comparison.operands.back(), -1, constraint.form);
    }
    const auto of_case = [&](Constraint plain) {
        spend(comparison, plain.form.terms.size() + limits::terms_of_a_part);
        return of_plain(comparison, std::move(plain));
    };
    const SetPtr set = constraint.form.quotients.empty()
                           ? of_plain(comparison, std::move(constraint))
                           : without_quotients(std::move(constraint), comparison, evaluator_, of_case);
    const SetPtr result = negated ? folded_negation(model_, set) : set;
    return in_guard_ ? result : vocabulary_.kept_or_stand_in(result);
}

Constraint Conditions::on_remainder(const Node& comparison) {
    Interval accepted = Comparator::of(comparison).accepted;
    const Node* remainder = &comparison.operands.front();
    const Node* other = &comparison.operands.back();
    if (!is_remainder_of_counts(*remainder)) {
        std::swap(remainder, other);
        accepted = {-accepted.high, -accepted.low};
    }
    const Count modulus = std::abs(divisor_of(*remainder));
    CountForm form;
    add(remainder->operands.front(), 1, form);
    if (is_remainder_of_counts(*other) && accepted == Interval{0, 0} && std::abs(divisor_of(*other)) == modulus) {
        add(other->operands.front(), -1, form);
    } else if (other->counts) {
        evaluator_.fail(*other, "a remainder is compared with a constant, or by = and != with one by the same number");
    } else {
        accepted = shifted_by(accepted, evaluator_.number(*other)) & Interval{0, modulus - 1};
    }
    return {std::move(form), accepted, modulus};
}

SetPtr Conditions::of_plain(const Node& comparison, Constraint constraint) {
    const Count modulus = constraint.modulus;
    const Count constant = modulus == 0 ? constraint.form.constant : modulo(constraint.form.constant, modulus);
    const Interval range = shifted_by(constraint.range, -constant);
    Weights terms = weights(comparison, std::move(constraint.form));
    if (modulus == 0) {
        SetPtr set = linear_condition(std::move(terms), range);
        // Outside a guard `a >= 0` is kept, since it tells the warnings that a is meant to be free.
        const auto* sum = set->as<Sum>();
        return in_guard_ && sum != nullptr && sum->range == any_count ? truth(true) : set;
    }
    for (Term& term : terms) term.coefficient = modulo(term.coefficient, modulus);
    terms = collected(std::move(terms));
    // Moving the constant to the other side has shifted the accepted remainders, which may wrap round the modulus.
    const Interval remainders{0, modulus - 1};
    Joiner parts(model_, false);
    for (const Interval part : merged({range & remainders, shifted_by(range, modulus) & remainders})) {
        const bool is_constant = terms.empty() || part == remainders;
        parts.add(is_constant ? truth(part.contains(0)) : make_set(Linear{terms, part, modulus}));
    }
    return parts.result();
}

Weights Conditions::objective(const Node& node) {
    constexpr const char* wanted = "'max' takes a sum of counts with positive coefficients, such as a + 2*b";
    if (node.reads) evaluator_.fail(node, wanted);
    CountForm form;
    add(node, 1, form);
    if (form.constant != 0 || !form.quotients.empty()) evaluator_.fail(node, wanted);
    Weights terms = weights(node, std::move(form));
    if (terms.empty() || std::ranges::any_of(terms, [](Term term) { return term.coefficient < 0; })) {
        evaluator_.fail(node, wanted);
    }
    return terms;
}

Update Conditions::update(StateId counter, const Node& value) {
    CountForm form;
    add(value, 1, form);
    const Count amount = form.constant;
    const bool is_linear = form.quotients.empty();
    const Weights terms = weights(value, std::move(form));
    if (is_linear && (terms.empty() || terms == Weights{{counter, 1}})) return {counter, amount, terms.empty()};
    evaluator_.fail(
        value,
        fmt::format("a counter is written as {0} := {0} + k, {0} := {0} - k or {0} := k, where k depends on no count",
                    spell(model_, counter)));
}

}  // namespace recount::language
