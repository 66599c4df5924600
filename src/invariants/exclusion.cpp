// One configuration is widened step by step, for as long as it misses the diagram. Each step only makes it larger, so
// one that fails need never be tried again. Like clauses need no merging afterwards: "not a and c" and "not b and c"
// are found as one, about a + b.

#include "invariants/exclusion.hpp"

#include <set>

#include "invariants/intersection.hpp"

namespace recount::invariants {
namespace {

bool is_lower_bound(const Sum& sum) { return !sum.range.bounded(); }
bool is_upper_bound(const Sum& sum) { return sum.range.low == 0; }

void add_term(Sum& sum, Term term) { sum.terms.insert(std::ranges::upper_bound(sum.terms, term), term); }

}  // namespace

SetPtr Exclusion::clause() const {
    std::vector<SetPtr> parts;
    for (const ValueIn& test : values) parts.push_back(make_set(test));
    for (const Sum& sum : sums) parts.push_back(make_set(sum));
    return negation(all_of(std::move(parts)));
}

Excluder::Excluder(const Model& model, Evidence diagram, const Budget& budget)
    : model_(model), diagram_(std::move(diagram)), budget_(budget) {
    for (const StateId state : model.states.ids()) {
        (misses({{}, {{{{state, 1}}, {1, unbounded}}}}) ? vacant_ : occupied_).push_back(state);
    }
}

bool Excluder::misses(const Exclusion& exclusion) const { return !meets_diagram(model_, diagram_, exclusion, budget_); }

bool Excluder::attempt(Exclusion& exclusion, const auto& change) const {
    Exclusion wider = exclusion;
    change(wider);
    std::erase_if(wider.sums, [](const Sum& sum) { return sum.range == any_count; });
    if (!misses(wider)) return false;
    exclusion = std::move(wider);
    return true;
}

std::optional<Exclusion> Excluder::vacancy() const {
    Sum anybody{{}, {1, unbounded}};
    for (const StateId state : vacant_) anybody.terms.push_back({state, 1});
    return vacant_.empty() ? std::nullopt : std::optional(Exclusion{{}, {anybody}});
}

std::vector<Exclusion> Excluder::excluding(const Configuration& outsider) const {
    if (std::ranges::any_of(vacant_, [&](StateId state) { return outsider.agents[state] > 0; })) return {*vacancy()};
    Exclusion point{cube_of(outsider).shared, {}};
    for (const StateId state : occupied_)
        point.sums.push_back({{{state, 1}}, {outsider.agents[state], outsider.agents[state]}});
    if (!misses(point)) return {};
    drop_conditions(point);
    loosen_bounds(point);
    merge_sums(point);
    // Whichever condition grows first leaves less room for the others.
    std::set<Exclusion> found;
    for (const bool values_first : {true, false}) {
        Exclusion wide = point;
        if (values_first) add_values(wide);
        if (!values_first) std::ranges::reverse(wide.sums);
        add_states(wide);
        add_values(wide);
        std::ranges::sort(wide.sums);
        found.insert(std::move(wide));
    }
    return {found.begin(), found.end()};
}

// What is missing from a configuration is seldom why it cannot be reached, so upper bounds go first.
void Excluder::drop_conditions(Exclusion& exclusion) const {
    const auto drop_upper_bounds = [](Exclusion& wider) {
        for (Sum& sum : wider.sums) sum.range.high = unbounded;
    };
    const bool all_dropped = attempt(exclusion, drop_upper_bounds);
    for (std::size_t i = exclusion.sums.size(); !all_dropped && i-- > 0;) {
        attempt(exclusion, [&](Exclusion& wider) { wider.sums[i].range.high = unbounded; });
    }
    for (std::size_t i = exclusion.sums.size(); i-- > 0;) {
        attempt(exclusion, [&](Exclusion& wider) { wider.sums[i].range.low = 0; });
    }
    for (std::size_t i = exclusion.values.size(); i-- > 0;) {
        attempt(exclusion,
                [&](Exclusion& wider) { wider.values.erase(wider.values.begin() + static_cast<std::ptrdiff_t>(i)); });
    }
}

// Strides double while they succeed and are then halved, so that large constants cost little.
void Excluder::loosen_bounds(Exclusion& exclusion) const {
    for (std::size_t i = 0; i < exclusion.sums.size(); ++i) {
        const auto lower = [&](Count stride) {
            return exclusion.sums[i].range.low > stride &&
                   attempt(exclusion, [&](Exclusion& wider) { wider.sums[i].range.low -= stride; });
        };
        const auto raise = [&](Count stride) {
            const Interval range = exclusion.sums[i].range;
            return range.bounded() && attempt(exclusion, [&](Exclusion& wider) {
                       wider.sums[i].range.high = checked_add(range.high, stride);
                   });
        };
        for (Count stride = 1; stride > 0;) stride = lower(stride) ? checked_multiply(stride, 2) : stride / 2;
        for (Count stride = 1; stride > 0;) stride = raise(stride) ? checked_multiply(stride, 2) : stride / 2;
    }
}

void Excluder::merge_sums(Exclusion& exclusion) const {
    for (std::size_t i = exclusion.sums.size(); i-- > 0;) {
        const Sum last = exclusion.sums[i];
        for (std::size_t j = 0; j < i; ++j) {
            const Sum& other = exclusion.sums[j];
            const bool alike =
                (is_lower_bound(last) && is_lower_bound(other)) || (is_upper_bound(last) && is_upper_bound(other));
            const auto merge = [&](Exclusion& wider) {
                for (const Term term : last.terms) add_term(wider.sums[j], term);
                wider.sums[j].range = wider.sums[j].range + last.range;
                wider.sums[i].range = any_count;
            };
            if (alike && attempt(exclusion, merge)) break;
        }
    }
}

void Excluder::add_states(Exclusion& exclusion) const {
    std::set<StateId> used;
    for (const Sum& sum : exclusion.sums) {
        for (const Term term : sum.terms) used.insert(term.state);
    }
    for (std::size_t i = 0; i < exclusion.sums.size(); ++i) {
        if (!is_lower_bound(exclusion.sums[i])) continue;
        for (const StateId state : occupied_) {
            const auto add = [&](Exclusion& wider) { add_term(wider.sums[i], {state, 1}); };
            if (!used.contains(state) && attempt(exclusion, add)) used.insert(state);
        }
    }
}

void Excluder::add_values(Exclusion& exclusion) const {
    for (std::size_t i = 0; i < exclusion.values.size(); ++i) {
        for (std::uint32_t value = 0; value < model_.domain(exclusion.values[i].variable).size; ++value) {
            if (exclusion.values[i].allows(ValueId{value})) continue;
            attempt(exclusion, [&](Exclusion& wider) {
                std::vector<ValueId>& values = wider.values[i].values;
                values.insert(std::ranges::upper_bound(values, ValueId{value}), ValueId{value});
            });
        }
    }
}

}  // namespace recount::invariants
