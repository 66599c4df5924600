#include "oracle/promises.hpp"

#include "oracle/explicit_search.hpp"

namespace recount::testing {
namespace {

bool keeps_every_agent(const Model& model) {
    return model.counters.empty() && std::ranges::all_of(model.rules, [](const Rule& rule) {
               return std::ranges::all_of(rule.movers(), [](const Move& move) { return move.from && move.to; });
           });
}

/// Whether the model has only the plain moves and the lossy broadcasts of the class `rbn`.
bool has_only_lossy_broadcasts(const Model& model) {
    return std::ranges::all_of(model.rules, [](const Rule& rule) {
        return rule.partners.empty() && !rule.guard && rule.writes.empty() && rule.signal != Signal::reliable;
    });
}

bool any_set(const Query& query, bool SetExpr::*flag) {
    std::vector<SetPtr> sets{query.left, query.right};
    for (std::vector<Property> open(query.property ? 1 : 0, query.property.value_or(Property{})); !open.empty();) {
        const Property property = std::move(open.back());
        open.pop_back();
        sets.insert(sets.end(), {property.set, property.consequence});
        open.insert(open.end(), property.operands.begin(), property.operands.end());
    }
    return std::ranges::any_of(sets, [&](const SetPtr& set) { return set && (*set).*flag; });
}

bool has_property(const Query& query, std::initializer_list<Property::Kind> kinds) {
    const std::optional<Property> property = property_of(query);
    return property && std::ranges::count(kinds, property->kind) > 0;
}

}  // namespace

bool is_surely_decided(const Model& model, const Query& query) {
    if (!keeps_every_agent(model)) return false;
    const Cube* start = query.has_initial_set() ? unnamed(*query.left).as<Cube>() : nullptr;
    if (start != nullptr && std::ranges::all_of(start->bounds, &Interval::bounded, &Bound::range)) return true;
    return has_only_lossy_broadcasts(model) && !any_set(query, &SetExpr::has_linear) &&
           !has_property(query, {Property::Kind::eventually, Property::Kind::leads_to});
}

bool is_proved_by_witness(const Query& query) {
    using enum QueryKind;
    const bool asks_for_one_run = query.kind == reaches || query.kind == avoids || query.kind == empty ||
                                  query.kind == subset || query.kind == equals ||
                                  (query.kind == ensures && has_property(query, {Property::Kind::always}));
    return asks_for_one_run && !any_set(query, &SetExpr::has_closure);
}

bool can_fail_unseen(const Query& query) {
    using enum Property::Kind;
    return query.kind == QueryKind::ensures && has_property(query, {eventually_always, negation, all, any});
}

bool is_settled_whatever_the_rates(const Query& query, const Answer& answer) {
    if (query.is_about_protocol() || answer.empty) return false;
    return query.kind != QueryKind::cutoff || answer.sizes == answer.population;
}

}  // namespace recount::testing
