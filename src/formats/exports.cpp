#include "formats/exports.hpp"

#include <span>

#include "formats/export_size.hpp"
#include "model/question.hpp"
#include "support/text.hpp"

namespace recount::formats {
namespace {

/// `A ensures always B` is `A avoids !B`, except that `ensures` may ignore starts without agents. Where those cannot
/// reach the target anyway, A stays as it is, so that a cube is still one cube.
Query as_avoidance(const Document& document, const Query& query) {
    const Model& model = document.model;
    const std::size_t most = affordable_boxes(document, 1000);
    const SetPtr target = negation(query.property->set);
    const bool moves_alone = std::ranges::any_of(model.rules, [](const Rule& rule) { return !rule.from; });
    const auto exempt =
        as_boxes(model, *all_of({size_in(model, {0, 0}), query.left, moves_alone ? constant_set(true) : target}), most);
    return {QueryKind::avoids, exempt && exempt->empty() ? query.left : counted_starts(model, query), target};
}

}  // namespace

std::optional<Check> reachability_check(const Document& document) {
    for (Check check : document.checks) {
        Query& query = check.query;
        if (query.kind == QueryKind::ensures && query.property->kind == Property::Kind::always) {
            query = as_avoidance(document, query);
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

void refuse_empty_start(const Check& check, std::optional<Count> size) {
    throw InputError(check.where, "the initial set has no member" + (size ? " with " + plural(*size, "agent") : ""));
}

Box narrowed_to_size(const Model& model, Box box, Count size) {
    const std::span<Interval> agents = std::span(box.agents).first(model.agent_states());
    Interval total;
    std::size_t open = 0;
    for (const Interval range : agents) {
        total = total + Interval{range.low, range.bounded() ? range.high : 0};
        open += range.bounded() ? 0 : 1;
    }
    for (Interval& range : agents) {
        const bool others_bounded = open == (range.bounded() ? 0 : 1);
        const Count most_elsewhere = total.high - (range.bounded() ? range.high : 0);
        range = range & Interval{others_bounded ? size - most_elsewhere : 0, size - (total.low - range.low)};
    }
    return box;
}

}  // namespace recount::formats
