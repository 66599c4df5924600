#include "model/set_expr.hpp"

#include <algorithm>
#include <unordered_set>

namespace recount {
namespace {

void add_parts(const SetPtr& set, bool intersection, std::vector<SetPtr>& parts,
               std::unordered_set<const SetExpr*>& seen) {
    const auto* junction = set->as<Junction>();
    if (const auto* named = set->as<Named>()) {
        if (seen.insert(set.get()).second) add_parts(named->operand, intersection, parts, seen);
    } else if (junction != nullptr && (junction->intersection == intersection || junction->operands.size() == 1)) {
        for (const SetPtr& operand : junction->operands) add_parts(operand, intersection, parts, seen);
    } else {
        parts.push_back(set);
    }
}

std::vector<SetPtr> parts_of(const SetPtr& set, bool intersection) {
    std::vector<SetPtr> parts;
    std::unordered_set<const SetExpr*> seen;
    if (set) add_parts(set, intersection, parts, seen);
    return parts;
}

std::strong_ordering compare_forms(const Not& a, const Not& b) { return compare(a.operand, b.operand); }
std::strong_ordering compare_forms(const Named& a, const Named& b) {
    return std::tie(a.name, a.built_in) <=> std::tie(b.name, b.built_in);
}
std::strong_ordering compare_forms(const auto& a, const auto& b) { return a <=> b; }

std::strong_ordering compare_forms(const Junction& a, const Junction& b) {
    auto order = std::pair(a.intersection, a.operands.size()) <=> std::pair(b.intersection, b.operands.size());
    for (std::size_t i = 0; std::is_eq(order) && i < a.operands.size(); ++i) {
        order = compare(a.operands[i], b.operands[i]);
    }
    return order;
}

std::strong_ordering compare_forms(const Closure& a, const Closure& b) {
    if (a.direction != b.direction) return a.direction <=> b.direction;
    const auto order = compare(a.operand, b.operand);
    return std::is_eq(order) ? compare(a.within, b.within) : order;
}

std::size_t own_length(const SetExpr& set) {
    return std::visit(
        Overloaded{[](const Cube& cube) { return cube.bounds.size() + cube.shared.size(); },
                   [](const Sum& sum) { return sum.terms.size(); }, [](const Linear& sum) { return sum.terms.size(); },
                   [](const ValueIn& test) { return test.values.size(); },
                   [](const auto& /*operation*/) { return std::size_t{1}; }},
        set.form);
}

void note_monotony(SetExpr& set, const std::vector<SetPtr>& parts) {
    if (const auto* sum = set.as<Sum>()) {
        set.is_upward_closed = !sum->range.bounded();
        set.is_downward_closed = sum->range.low == 0;
    } else if (set.as<Cube>() == nullptr && set.as<Linear>() == nullptr && set.as<Closure>() == nullptr) {
        set.is_upward_closed = std::ranges::all_of(parts, &SetExpr::is_upward_closed);
        set.is_downward_closed = std::ranges::all_of(parts, &SetExpr::is_downward_closed);
        if (set.as<Not>() != nullptr) std::swap(set.is_upward_closed, set.is_downward_closed);
    }
}

}  // namespace

Interval Cube::range_of(StateId state) const {
    const auto bound = std::ranges::lower_bound(bounds, state, {}, &Bound::state);
    return bound != bounds.end() && bound->state == state ? bound->range : Interval{};
}

SetPtr make_set(decltype(SetExpr::form) form, std::shared_ptr<const Written> written) {
    SetExpr set{.form = std::move(form), .written = std::move(written)};
    const auto* closure = set.as<Closure>();
    set.has_closure = closure != nullptr;
    set.has_linear =
        set.as<Linear>() != nullptr || (closure != nullptr && closure->within && closure->within->has_linear);
    const std::vector<SetPtr> parts = operands(set);
    note_monotony(set, parts);
    std::size_t length = own_length(set);
    for (const SetPtr& operand : parts) {
        length += operand->length;
        set.depth = std::max(set.depth, operand->depth + 1);
        set.has_closure = set.has_closure || operand->has_closure;
        set.has_linear = set.has_linear || operand->has_linear;
    }
    set.length = static_cast<std::uint32_t>(std::min<std::size_t>(length, longest_set));
    return std::make_shared<const SetExpr>(std::move(set));
}

std::vector<SetPtr> operands(const SetExpr& set) {
    return std::visit(
        [](const auto& form) -> std::vector<SetPtr> {
            if constexpr (requires { form.operands; }) return form.operands;
            if constexpr (requires { form.operand; }) return {form.operand};
            return {};
        },
        set.form);
}

const SetExpr& unnamed(const SetExpr& set) {
    const auto* named = set.as<Named>();
    return named != nullptr ? unnamed(*named->operand) : set;
}

const Closure* as_post_star(const SetExpr& set) {
    const auto* closure = unnamed(set).as<Closure>();
    return closure != nullptr && closure->direction == Direction::forward ? closure : nullptr;
}

std::vector<SetPtr> conjuncts(const SetPtr& set) { return parts_of(set, true); }
std::vector<SetPtr> disjuncts(const SetPtr& set) { return parts_of(set, false); }

std::strong_ordering compare(const SetPtr& a, const SetPtr& b) {
    if (a == b || !a || !b) return static_cast<bool>(a) <=> static_cast<bool>(b);
    if (a->form.index() != b->form.index()) return a->form.index() <=> b->form.index();
    return std::visit([&]<class Form>(const Form& form) { return compare_forms(form, std::get<Form>(b->form)); },
                      a->form);
}

SetPtr constant_set(bool everything) { return make_set(Junction{everything, {}}); }
SetPtr negation(SetPtr operand) { return make_set(Not{std::move(operand)}); }

SetPtr all_of(std::vector<SetPtr> operands) {
    return operands.size() == 1 ? operands.front() : make_set(Junction{true, std::move(operands)});
}

SetPtr any_of(std::vector<SetPtr> operands) {
    return operands.size() == 1 ? operands.front() : make_set(Junction{false, std::move(operands)});
}

SetPtr post_star(SetPtr operand, SetPtr within) {
    return make_set(Closure{Direction::forward, std::move(operand), std::move(within)});
}

SetPtr pre_star(SetPtr operand, SetPtr within) {
    return make_set(Closure{Direction::backward, std::move(operand), std::move(within)});
}

SetPtr count_in(StateId state, Interval range) { return make_set(Sum{{{state, 1}}, range}); }
SetPtr value_is(VariableId variable, ValueId value) { return make_set(ValueIn{variable, {value}}); }

SetPtr linear_condition(std::vector<Term> terms, Interval range) {
    terms = collected(std::move(terms));
    if (terms.empty() || range.empty()) return constant_set(range.contains(0));
    const auto is_negative = [](Term term) { return term.coefficient < 0; };
    if (std::ranges::all_of(terms, is_negative)) {
        terms = negated(std::move(terms));
        range = {-range.high, -range.low};
    }
    if (std::ranges::any_of(terms, is_negative)) return make_set(Linear{std::move(terms), range});
    range = range & any_count;
    return range.empty() ? constant_set(false) : make_set(Sum{std::move(terms), range});
}

Cube cube_of(const Configuration& configuration) {
    Cube cube;
    for (std::uint32_t state = 0; state < configuration.agents.size(); ++state) {
        const Count count = configuration.agents[state];
        if (count > 0) cube.bounds.push_back({StateId{state}, {count, count}});
    }
    for (std::uint32_t variable = 0; variable < configuration.shared.size(); ++variable) {
        cube.shared.push_back({VariableId{variable}, {configuration.shared[variable]}});
    }
    return cube;
}

}  // namespace recount
