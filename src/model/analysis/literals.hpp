// Pushing negations down to the atoms of a set, without building the result.
#pragma once

#include <functional>
#include <map>

#include "model/set_expr.hpp"

namespace recount {

/// A set, or with `inside` false its complement.
struct Literal {
    const SetExpr* set = nullptr;
    bool inside = true;

    /// The same, without names or negations on top.
    [[nodiscard]] Literal stripped() const {
        const SetExpr& plain = unnamed(*set);
        const auto* negated = plain.as<Not>();
        return negated != nullptr ? Literal{negated->operand.get(), !inside}.stripped() : Literal{&plain, inside};
    }
    auto operator<=>(const Literal&) const = default;
};

/// Computes a value for a set from the bottom up. `atom(set, inside)` gives that of a literal that is no junction.
/// `junction(is_intersection, operands, value_of)` gives that of a junction, and may leave operands out. A named set,
/// which may be used any number of times, is visited once.
template <class Value, class Atom, class Join>
Value fold_literals(Literal whole, const Atom& atom, const Join& junction) {
    std::map<Literal, Value> known;
    const auto visit = [&](const auto& self, Literal literal) -> Value {
        const auto [set, inside] = literal;
        if (const auto* form = set->template as<Not>()) return self(self, {form->operand.get(), !inside});
        if (const auto* form = set->template as<Named>()) {
            if (!known.contains(literal)) known.emplace(literal, self(self, {form->operand.get(), inside}));
            return known.at(literal);
        }
        const auto* form = set->template as<Junction>();
        if (form == nullptr) return atom(*set, inside);
        const std::function<Value(const SetPtr&)> value_of = [&](const SetPtr& part) {
            return self(self, {part.get(), literal.inside});
        };
        return junction(form->intersection == inside, form->operands, value_of);
    };
    return visit(visit, whole);
}

/// Whether `test(set, inside)` holds of all atoms of the set. With `as_formula`, the results are combined by the set's
/// own intersections and unions instead.
template <class Test>
bool holds_of_atoms(Literal whole, const Test& test, bool as_formula = false) {
    return fold_literals<bool>(whole, test, [&](bool intersection, const auto& parts, const auto& holds) {
        return intersection || !as_formula ? std::ranges::all_of(parts, holds) : std::ranges::any_of(parts, holds);
    });
}

}  // namespace recount
