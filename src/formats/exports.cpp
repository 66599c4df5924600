#include "formats/exports.hpp"

namespace recount::formats {
namespace {

/// `A ensures always B` is `A avoids !B`, except that `ensures` ignores starts without agents.
Query as_avoidance(const Model& model, const Query& query) {
    constexpr std::size_t most = 1000;
    const SetPtr target = negation(query.property->set);
    const auto exempt = as_boxes(model, *all_of({size_in(model, {0, 0}), query.left, target}), most);
    const bool same = exempt && exempt->empty();
    return {QueryKind::avoids, same ? query.left : all_of({query.left, size_in(model, {1, unbounded})}), target};
}

}  // namespace

std::optional<Check> reachability_check(const Document& document) {
    for (Check check : document.checks) {
        Query& query = check.query;
        if (query.kind == QueryKind::ensures && query.property->kind == Property::Kind::always) {
            query = as_avoidance(document.model, query);
        }
        const bool asks = query.kind == QueryKind::reaches || query.kind == QueryKind::avoids;
        if (asks && !query.left->has_closure && !query.right->has_closure) return check;
    }
    return std::nullopt;
}

Check required_reachability_check(const Document& document) {
    if (std::optional<Check> check = reachability_check(document)) return std::move(*check);
    throw InputError({document.file},
                     "this export needs a 'reaches' or 'avoids' check, or 'ensures always', without post* or pre*; "
                     "give one with -q");
}

Box narrowed_to_size(Box box, Count size) {
    Interval total;
    std::size_t open = 0;
    for (const Interval range : box.agents) {
        total = total + Interval{range.low, range.bounded() ? range.high : 0};
        open += range.bounded() ? 0 : 1;
    }
    for (Interval& range : box.agents) {
        const bool others_bounded = open == (range.bounded() ? 0 : 1);
        const Count most_elsewhere = total.high - (range.bounded() ? range.high : 0);
        range = range & Interval{others_bounded ? size - most_elsewhere : 0, size - (total.low - range.low)};
    }
    return box;
}

}  // namespace recount::formats
