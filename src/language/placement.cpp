#include "language/placement.hpp"

#include <fmt/format.h>

#include <set>

#include "model/analysis/boxes.hpp"
#include "model/printing.hpp"

namespace recount::language {
namespace {

class Placement {
public:
    Placement(const Model& model, const Location& where) : model_(model), where_(where) {}

    void nowhere(const SetPtr& set, std::string_view place) const {
        if (!set || !set->has_linear) return;
        require_counting(model_, set, where_, fmt::format("may stand {} only if the start is finite", place));
    }

    void outside_closures(const SetPtr& set) {
        if (!set || !set->has_linear || !seen_.insert(set.get()).second) return;
        if (set->as<Closure>() != nullptr) nowhere(set, "inside post* or pre*");
        for (const SetPtr& operand : operands(*set)) outside_closures(operand);
    }

    void in_property(const Property& property, std::string_view place) const {
        nowhere(property.set, place);
        nowhere(property.consequence, place);
        for (const Property& operand : property.operands) in_property(operand, place);
    }

private:
    const Model& model_;
    const Location& where_;
    std::set<const SetExpr*> seen_;
};

}  // namespace

void require_counting(const Model& model, const SetPtr& set, const Location& where, std::string_view reason) {
    if (!set->has_linear) return;
    for (const SetPtr& operand : operands(*set)) require_counting(model, operand, where, reason);
    throw InputError(where, fmt::format("{} is not a counting set, and {}", spell(model, *set), reason));
}

void check_placement(const Model& model, const Query& query, const Location& where) {
    const auto is_finite_set = [&](const SetPtr& set) { return most_agents(model, *set) != unbounded; };
    if (!query.property && !(query.left && query.left->has_linear) && !(query.right && query.right->has_linear)) return;
    if (query.kind != QueryKind::computes && is_finite_set(query.left) &&
        (query.kind != QueryKind::equals || is_finite_set(query.right))) {
        return;
    }
    Placement placement(model, where);
    if (query.kind == QueryKind::cutoff || query.kind == QueryKind::finite) {
        const std::string_view place = query.kind == QueryKind::cutoff ? "in a cut-off" : "under 'finite'";
        placement.nowhere(query.left, place);
        placement.nowhere(query.right, place);
        if (query.property) placement.in_property(*query.property, place);
        return;
    }
    placement.outside_closures(query.left);
    placement.outside_closures(query.right);
    if (!query.property) return;
    if (query.property->kind == Property::Kind::always) {
        placement.outside_closures(query.property->set);
    } else {
        placement.in_property(*query.property, "in a property other than 'always'");
    }
}

}  // namespace recount::language
