// An unreachable configuration is generalised step by step, for as long as the result stays disjoint from the diagram.
// Each step only enlarges the set, so a step that failed need never be tried again. Similar clauses need no merging
// afterwards: "not (a and c)" and "not (b and c)" are found as one clause about a + b.

#include "invariants/exclusion.hpp"

#include <boost/container_hash/hash.hpp>
#include <set>
#include <unordered_set>
#include <utility>

namespace recount::invariants {
namespace {

// Searches the diagram for a path that meets the exclusion, carrying the partial sums along. A state is in only one
// sum, and a sum of several states is bounded on one side, so only one end of each edge's range need be tried.

class MeetingSearch {
public:
    MeetingSearch(const Model& model, const Evidence& diagram, const Exclusion& exclusion, const Budget& budget)
        : model_(model), diagram_(diagram), exclusion_(exclusion), budget_(budget), roles_(diagram.levels.size()) {
        std::vector<std::size_t> of_state(model.states.size());
        std::vector<std::size_t> of_variable(model.variables.size());
        for (std::size_t level = 0; level < roles_.size(); ++level) {
            (diagram.levels[level].shared ? of_variable : of_state)[diagram.levels[level].id] = level;
        }
        for (const ValueIn& test : exclusion.values) roles_[of_variable[test.variable]].test = &test;
        for (std::size_t i = 0; i < exclusion.sums.size(); ++i) {
            std::size_t last = 0;
            for (const Term term : exclusion.sums[i].terms) {
                roles_[of_state[term.state]].sum = i;
                last = std::max(last, of_state[term.state]);
            }
            roles_[last].ends_sum = true;
        }
    }

    /// Whether some member of `diagram.value` meets all conditions of the exclusion.
    bool has_path() { return from(0, diagram_.value, std::vector<Count>(exclusion_.sums.size())); }

private:
    struct Role {
        const ValueIn* test = nullptr;
        std::optional<std::size_t> sum;
        bool ends_sum = false;
    };

    /// Whether the conditions allow some number of `range` at this level.
    bool passes(std::size_t level, Interval range, std::vector<Count>& totals) const {
        const auto [test, index, ends_sum] = roles_[level];
        if (test != nullptr)
            return std::ranges::any_of(test->values, [&](ValueId value) { return range.contains(value); });
        const auto [shared, id] = diagram_.levels[level];
        if (!index) return !shared || range.low < model_.domain(VariableId{id}).size;
        const Interval wanted = exclusion_.sums[*index].range;
        if (exclusion_.sums[*index].terms.size() == 1) return !(range & wanted).empty();
        Count& total = totals[*index];
        if (wanted.bounded() && range.low > wanted.high - total) return false;
        total += wanted.bounded() ? range.low : std::min(range.high, wanted.low - total);
        return !ends_sum || std::exchange(total, 0) >= wanted.low;
    }

    bool from(std::size_t level, NodeId node, std::vector<Count> totals) {
        if (node == 0) return false;
        for (; level < (node == 1 ? roles_.size() : diagram_.node(node).level); ++level) {
            if (!passes(level, any_count, totals)) return false;
        }
        if (node == 1) return true;
        if (!seen_.emplace(node, totals).second) return false;
        budget_.poll();
        const std::vector<TableEdge>& edges = diagram_.node(node).edges;
        for (std::size_t i = 0; i < edges.size(); ++i) {
            if (edges[i].child == 0) continue;
            const Interval range{edges[i].from, i + 1 < edges.size() ? edges[i + 1].from - 1 : unbounded};
            std::vector<Count> next = totals;
            if (passes(level, range, next) && from(level + 1, edges[i].child, std::move(next))) return true;
        }
        return false;
    }

    using Visit = std::pair<std::uint32_t, std::vector<Count>>;

    const Model& model_;
    const Evidence& diagram_;
    const Exclusion& exclusion_;
    const Budget& budget_;
    std::vector<Role> roles_;
    std::unordered_set<Visit, boost::hash<Visit>> seen_;
};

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

bool Excluder::misses(const Exclusion& exclusion) const {
    return !MeetingSearch(model_, diagram_, exclusion, budget_).has_path();
}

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

// A configuration is seldom unreachable for having too few agents in a state, so upper bounds are dropped first.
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
