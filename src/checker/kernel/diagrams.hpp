#pragma once

// Interval decision diagrams. A node tests one level and splits 0 to infinity into stretches, each with a child. Equal
// sets have equal Refs, and the lowest bit of a Ref takes the complement. Nodes are never freed.
//
// States and variables have the even levels. Below each state lies its shadow, where receivers wait within a broadcast.
// At the level of a variable the last value's stretch runs to infinity, so that no set differs outside the domain.

#include <array>
#include <cstdlib>
#include <utility>

#include "checker/kernel/numbers.hpp"

namespace recount::checker {

using Ref = std::uint32_t;
using Level = std::uint32_t;
inline constexpr Ref no_points = 0;
inline constexpr Ref all_points = 1;
inline constexpr Level below_all = std::numeric_limits<Level>::max();
inline constexpr std::size_t most_levels = 1'000'000;

inline Ref complement(Ref set) { return set ^ 1; }

/// The Ref of a node of the evidence, given what `Diagrams::import` has returned.
inline Ref node_at(const std::vector<Ref>& nodes, NodeId node) {
    require(node < nodes.size(), "the evidence names a node that it does not have");
    return nodes[node];
}

/// Asks for huge pages. The tables are read at random, and with small pages much of the time goes into page faults.
void* allocate_table(std::size_t bytes);

template <class Item>
struct TableAllocator {
    using value_type = Item;
    Item* allocate(std::size_t count) { return static_cast<Item*>(allocate_table(count * sizeof(Item))); }
    void deallocate(Item* block, std::size_t /*count*/) { std::free(block); }
    bool operator==(const TableAllocator&) const = default;
};

template <class Item>
using Table = std::vector<Item, TableAllocator<Item>>;

class Diagrams {
public:
    /// Without `order`, the states come first, and then the variables.
    Diagrams(const Model& model, std::vector<Coordinate> order, Poll poll);

    [[nodiscard]] Level state_level(Id state) const { return state_levels_[state]; }
    [[nodiscard]] Level variable_level(Id variable) const { return variable_levels_[variable]; }
    [[nodiscard]] Level end_level() const { return static_cast<Level>(2 * order_.size()); }
    /// The number of values at a level, which for a state is `unbounded`.
    [[nodiscard]] Count domain(Level level) const { return domains_[level / 2]; }
    [[nodiscard]] bool holds_agents(Level level) const {
        return !order_[level / 2].shared && order_[level / 2].id < agent_states_;
    }
    [[nodiscard]] Level top(Ref set) const { return nodes_[set / 2].level; }
    /// What is left of a set that tests nothing above `level`, once the value there is known.
    [[nodiscard]] Ref child(Ref set, Level level, Count value) const;
    [[nodiscard]] bool contains(Ref set, const Configuration& point) const;

    /// Calls `visit(from, end, children)` for each stretch of values v, `end` excluded, on which every set has one
    /// child at v plus its offset. Stops and returns false once `visit` does. No set may test anything above `level`.
    template <std::size_t n, class Visit>
    bool stretches(Level level, const std::array<Ref, n>& sets, Visit visit, const std::array<Count, n>& offsets = {}) {
        std::array<std::size_t, n> at{};
        for (std::size_t i = 0; i < n; ++i) at[i] = top(sets[i]) == level ? nodes_[sets[i] / 2].first : 0;
        for (Count from = 0, end = 0; from != unbounded; from = end) {
            std::array<Ref, n> children{};
            end = unbounded;
            for (std::size_t i = 0; i < n; ++i) {
                while (edges_[at[i]].end != unbounded && edges_[at[i]].end - offsets[i] <= from) ++at[i];
                if (edges_[at[i]].end != unbounded) end = std::min(end, edges_[at[i]].end - offsets[i]);
                children[i] = at[i] == 0 ? sets[i] : edges_[at[i]].child ^ (sets[i] & 1);
            }
            if (!visit(from, end, children)) return false;
        }
        return true;
    }

    /// Makes a node from its stretches, given in order. Several may be under way, if the latest is finished first.
    class Builder {
    public:
        explicit Builder(Diagrams& diagrams) : diagrams_(diagrams), mark_(diagrams.pending_.size()) {}
        Builder(const Builder&) = delete;
        ~Builder() { diagrams_.pending_.resize(mark_); }
        /// The values from the last end up to this one, excluded, get `child`. Returns true, for `stretches`.
        bool add(Count end, Ref child);
        /// The values that are left get no points.
        Ref finish(Level level);

    private:
        Diagrams& diagrams_;
        std::size_t mark_;
    };

    /// The node whose child on each stretch is what `child_for` makes of the children of the sets, from the left.
    template <std::size_t n, class ChildFor>
    Ref mapped(Level level, const std::array<Ref, n>& sets, ChildFor child_for) {
        Builder node(*this);
        stretches<n>(level, sets, [&](Count, Count end, auto next) { return node.add(end, child_for(next)); });
        return node.finish(level);
    }

    /// The points of `below` whose value at `level` is in `range`.
    Ref in_range(Level level, Interval range, Ref below = all_points);
    /// The Ref of each node of a table, after those of the two leaves.
    std::vector<Ref> import(const std::vector<TableNode>& table);

    Ref both(Ref a, Ref b);
    Ref either(Ref a, Ref b) { return complement(both(complement(a), complement(b))); }
    /// The members of `care` that are in any of the sets.
    Ref united(std::vector<Ref> sets, Ref care = all_points);
    /// The points that stay in the set whatever the levels above this one are.
    Ref for_all_above(Ref set, Level level);
    /// Whether `set` lies in the union of `a` and `b`.
    bool covered(Ref set, Ref a, Ref b = no_points);

    enum Operation : std::uint32_t { intersecting, covering, quantifying, raising, moving, first_free };
    using Key = std::array<std::uint32_t, 4>;

    /// What `compute` gives, perhaps from an earlier call with this key. The first part of a key is never 0.
    template <class Compute>
    Ref remembered(const Key& key, Compute compute) {
        // Comparing the arrays would call memcmp, which here takes a quarter of all the time.
        const auto& [known, found] = cache_[slot(key)];
        if (known[0] == key[0] && known[1] == key[1] && known[2] == key[2] && known[3] == key[3]) return found;
        const Ref result = compute();
        remember(key, result);
        return result;
    }

    /// Counts a step of work.
    void tick() {
        if (++work_ % 4096 == 0) poll_();
    }

private:
    struct [[gnu::packed]] Edge {
        Count end = unbounded;
        Ref child = no_points;
        bool operator==(const Edge&) const = default;
    };
    struct Node {
        Level level = below_all;
        std::uint32_t first = 0;  ///< Its edges run from here to the first that has no end.
        std::uint32_t hash = 0;
        std::uint32_t next = 0;  ///< In its bucket.
    };
    struct Entry {
        Key key{};
        Ref result = no_points;
    };

    [[nodiscard]] std::size_t slot(const Key& key) const {
        const auto pair = [&](std::size_t i) { return std::uint64_t{key[i]} << 32 | key[i + 1]; };
        return mixed(mixed(0, pair(0)), pair(2)) >> 32 & (cache_.size() - 1);
    }
    static std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
        return ((hash ^ hash >> 29) + word) * 0x9e3779b97f4a7c15;
    }
    void remember(const Key& key, Ref result);
    Ref unique(Level level, std::size_t mark);

    std::vector<Coordinate> order_;
    std::size_t agent_states_;
    std::vector<Count> domains_;
    std::vector<Level> state_levels_;
    std::vector<Level> variable_levels_;
    Table<Node> nodes_{1};
    Table<Edge> edges_{1};
    std::vector<Edge> pending_;
    Table<std::uint32_t> buckets_;
    Table<Entry> cache_;
    std::size_t stored_ = 0;
    std::uint64_t work_ = 0;
    Poll poll_;
};

}  // namespace recount::checker
