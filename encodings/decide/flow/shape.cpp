#include "encodings/decide/flow/shape.hpp"

#include <map>
#include <utility>

namespace recount::smt::flows {
namespace {

/// The X of a set that is pre*(X), with runs that may go anywhere; otherwise null.
SetPtr pre_star_operand(const SetExpr& set) {
    const auto* closure = unnamed(set).as<Closure>();
    return closure != nullptr && closure->direction == Direction::backward && !closure->within ? closure->operand
                                                                                               : nullptr;
}

/// The set with X in place of each pre*(X); null if it has another closure.
SetPtr without_pre_stars(const SetPtr& set, std::map<const SetExpr*, SetPtr>& known) {
    if (!set->has_closure) return set;
    if (const auto entry = known.find(set.get()); entry != known.end()) return entry->second;
    if (set->as<Closure>() != nullptr && !pre_star_operand(*set)) return nullptr;
    std::vector<SetPtr> parts = operands(*set);
    for (SetPtr& part : parts) {
        part = without_pre_stars(part, known);
        if (!part) return nullptr;
    }
    const auto* junction = set->as<Junction>();
    return known[set.get()] = junction != nullptr         ? make_set(Junction{junction->intersection, parts})
                              : set->as<Not>() != nullptr ? negation(parts.front())
                                                          : parts.front();
}

/// Whether the closures stand one inside the other, with nothing but negations between them. The members of a bottom
/// component agree on each pre*(X): some member is in X, or none is.
bool is_chain(const SetExpr& set) {
    return !set.has_closure || (set.as<Junction>() == nullptr && is_chain(*operands(set).front()));
}

std::optional<SubqueryShape::End> end_of(const SetPtr& set) {
    if (!set->has_closure) return SubqueryShape::End{set};
    const auto* negated = unnamed(*set).as<Not>();
    if (negated == nullptr || !pre_star_operand(*negated->operand)) return std::nullopt;
    std::map<const SetExpr*, SetPtr> known;
    const SetPtr plain = without_pre_stars(set, known);
    return plain ? std::optional(SubqueryShape::End{plain, true, is_chain(*set)}) : std::nullopt;
}

}  // namespace

std::optional<SubqueryShape> shape_of(const Subquery& subquery) {
    if (!subquery.moves || (subquery.within && subquery.within->has_closure)) return std::nullopt;
    const SetPtr reached = subquery.reached_part();
    if (reached && subquery.origins.front()->has_closure) return std::nullopt;
    std::vector<SetPtr> plain;
    std::vector<SetPtr> targets{subquery.target};
    for (const SetPtr& part : conjuncts(subquery.source)) {
        if (!part->has_closure) {
            plain.push_back(part);
        } else if (part != reached && (reached || !targets.emplace_back(pre_star_operand(*part)))) {
            return std::nullopt;
        }
    }
    if (subquery.within) plain.push_back(subquery.within);
    SubqueryShape shape{all_of(std::move(plain)), {}, subquery.within};
    if (reached) shape.via = std::exchange(shape.source, subquery.origins.front());
    for (const SetPtr& target : targets) {
        const std::optional<SubqueryShape::End> end = end_of(target);
        if (!end) return std::nullopt;
        shape.ends.push_back(*end);
    }
    return shape;
}

}  // namespace recount::smt::flows
