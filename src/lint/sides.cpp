#include "lint/sides.hpp"

namespace recount::lint {

std::optional<Side> forbidden_by(const Query& query) {
    if (query.kind == QueryKind::avoids) return Side{query.right.get(), true};
    if (query.kind == QueryKind::cutoff && query.right) return Side{query.right.get(), false};
    if (!query.property || !query.property->set) return std::nullopt;
    return Side{(query.property->consequence ? query.property->consequence : query.property->set).get(), false};
}

bool is_safety(const Query& query) {
    return query.kind == QueryKind::avoids || (query.property && query.property->kind == Property::Kind::always);
}

std::vector<Side> parts_of(Side side, bool meet, const Budget& budget) {
    budget.spend(1);
    const SetExpr& set = unnamed(*side.set);
    if (const auto* negated = set.as<Not>()) return parts_of({negated->operand.get(), !side.inside}, meet, budget);
    const auto* junction = set.as<Junction>();
    if (junction == nullptr || (junction->intersection == side.inside) != meet) return {{&set, side.inside}};
    std::vector<Side> parts;
    for (const SetPtr& operand : junction->operands) {
        for (const Side part : parts_of({operand.get(), side.inside}, meet, budget)) parts.push_back(part);
    }
    return parts;
}

bool is_plain(Side side) {
    const auto* sum = side.set->as<Sum>();
    if (sum == nullptr) return side.set->as<ValueIn>() != nullptr;
    return side.inside ? sum->range.low == 1 : sum->range == Interval{0, 0};
}

}  // namespace recount::lint
