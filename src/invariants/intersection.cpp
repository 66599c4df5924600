// A search for a path through the diagram, which carries the totals of the sums so far. A state is in one sum only, and
// that is bounded on one side, so on each edge just the largest count or the smallest need be tried.

#include "invariants/intersection.hpp"

#include <boost/container_hash/hash.hpp>
#include <unordered_set>
#include <utility>

namespace recount::invariants {
namespace {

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
        for (; level < (node == 1 ? roles_.size() : diagram_.nodes[node].level); ++level) {
            if (!passes(level, any_count, totals)) return false;
        }
        if (node == 1) return true;
        if (!seen_.emplace(node, totals).second) return false;
        budget_.poll();
        const std::vector<TableEdge>& edges = diagram_.nodes[node].edges;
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

}  // namespace

bool meets_diagram(const Model& model, const Evidence& diagram, const Exclusion& exclusion, const Budget& budget) {
    return MeetingSearch(model, diagram, exclusion, budget).has_path();
}

}  // namespace recount::invariants
