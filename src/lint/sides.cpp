#include "lint/sides.hpp"

namespace recount::lint {

std::optional<Literal> forbidden_by(const Query& query) {
    if (query.kind == QueryKind::avoids) return Literal{query.right.get(), true};
    if (query.kind == QueryKind::cutoff && query.right) return Literal{query.right.get(), false};
    if (!query.property || !query.property->set) return std::nullopt;
    return Literal{(query.property->consequence ? query.property->consequence : query.property->set).get(), false};
}

bool is_safety(const Query& query) {
    return query.kind == QueryKind::avoids || (query.property && query.property->kind == Property::Kind::always);
}

Runs runs_of(const Query& query) {
    if (query.kind == QueryKind::reaches) return {query.left, {{query.right.get()}}};
    if (query.property && query.property->consequence) return {query.left, {{query.property->set.get()}}};
    if (const auto forbidden = forbidden_by(query)) return {query.left, {*forbidden}};
    if (query.kind != QueryKind::empty && query.kind != QueryKind::subset) return {};

    std::vector<Literal> sides{{query.left.get()}};
    if (query.right) sides.push_back({query.right.get(), false});
    Runs runs;
    for (const Literal side : sides) {
        const auto note = [&](const SetExpr& atom, bool inside) {
            const auto* closure = inside ? atom.as<Closure>() : nullptr;
            if (closure == nullptr) return true;
            runs = closure->direction == Direction::forward ? Runs{closure->operand, sides}
                                                            : Runs{query.left, {{closure->operand.get()}}};
            return false;
        };
        if (!holds_of_atoms(side, note)) break;
    }
    return runs;
}

std::vector<Literal> parts_of(Literal side, bool meet, const Budget& budget) {
    budget.spend(1);
    side = side.stripped();
    const auto* junction = side.set->as<Junction>();
    if (junction == nullptr || (junction->intersection == side.inside) != meet) return {side};
    std::vector<Literal> parts;
    for (const SetPtr& operand : junction->operands) {
        for (const Literal part : parts_of({operand.get(), side.inside}, meet, budget)) parts.push_back(part);
    }
    return parts;
}

bool is_plain(Literal side) {
    const auto* sum = side.set->as<Sum>();
    if (sum == nullptr) return side.set->as<ValueIn>() != nullptr;
    return side.inside ? sum->range.low == 1 : sum->range == Interval{0, 0};
}

}  // namespace recount::lint
