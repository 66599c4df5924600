#include "checker/kernel/diagrams.hpp"

#include <cassert>

#include <sys/mman.h>

namespace recount::checker {

void* allocate_table(std::size_t bytes) {
    constexpr std::size_t page = std::size_t{2} << 20;
    void* block = bytes < page ? std::malloc(bytes) : std::aligned_alloc(page, (bytes / page + 1) * page);
    if (block == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (bytes >= page) madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return block;
}

Diagrams::Diagrams(const Model& model, std::vector<Coordinate> order, Poll poll)
    : order_(std::move(order)),
      agent_states_(agent_states(model)),
      state_levels_(model.states.size(), below_all),
      variable_levels_(model.variables.size(), below_all),
      buckets_(256),
      cache_(1024),
      poll_(std::move(poll)) {
    const std::size_t count = model.states.size() + model.variables.size();
    if (count > most_levels) throw Beyond("diagrams have at most a million levels");
    if (order_.empty()) {
        for (Id state = 0; state < model.states.size(); ++state) order_.push_back({false, state});
        for (Id variable = 0; variable < model.variables.size(); ++variable) order_.push_back({true, variable});
    }
    for (const auto [shared, id] : order_) {
        std::vector<Level>& levels = shared ? variable_levels_ : state_levels_;
        require(order_.size() == count && id < levels.size() && levels[id] == below_all,
                "the levels are not the states and variables, each once");
        levels[id] = static_cast<Level>(2 * domains_.size());
        domains_.push_back(shared ? model.variables[id].size : unbounded);
    }
}

Ref Diagrams::child(Ref set, Level level, Count value) const {
    assert(0 <= value && value < unbounded);
    if (top(set) != level) return set;
    std::size_t at = nodes_[set / 2].first;
    while (edges_[at].end <= value) ++at;
    return edges_[at].child ^ (set & 1);
}

bool Diagrams::contains(Ref set, const Configuration& point) const {
    while (set > all_points) {
        const auto [shared, id] = order_[top(set) / 2];
        set = child(set, top(set), shared ? Count{point.shared[id]} : point.agents[id]);
    }
    return set == all_points;
}

bool Diagrams::Builder::add(Count end, Ref child) {
    std::vector<Edge>& edges = diagrams_.pending_;
    const bool first = edges.size() == mark_;
    if (end <= (first ? 0 : edges.back().end)) return true;
    if (first || edges.back().child != child) edges.emplace_back();
    edges.back() = {end, child};
    return true;
}

Ref Diagrams::Builder::finish(Level level) {
    add(unbounded, no_points);
    std::vector<Edge>& edges = diagrams_.pending_;
    while (edges.size() > mark_ + 1 && edges[edges.size() - 2].end >= diagrams_.domain(level)) edges.pop_back();
    edges.back().end = unbounded;
    if (edges.size() == mark_ + 1) return edges.back().child;
    // Of a set and its complement, the one whose first child is even is stored.
    const Ref odd = edges[mark_].child & 1;
    for (std::size_t i = mark_; i < edges.size(); ++i) edges[i].child ^= odd;
    return diagrams_.unique(level, mark_) ^ odd;
}

Ref Diagrams::unique(Level level, std::size_t mark) {
    assert(pending_.size() >= mark + 2 && pending_.back().end == unbounded);
    const auto first = pending_.begin() + static_cast<std::ptrdiff_t>(mark);
    std::uint64_t mix = level;
    for (auto edge = first; edge != pending_.end(); ++edge) mix = mixed(mixed(mix, edge->end), edge->child);
    const auto hash = static_cast<std::uint32_t>(mix >> 32);
    std::uint32_t& bucket = buckets_[hash & (buckets_.size() - 1)];
    for (std::uint32_t i = bucket; i != 0; i = nodes_[i].next) {
        const Node& node = nodes_[i];
        if (node.hash != hash || node.level != level) continue;
        if (std::mismatch(first, pending_.end(), edges_.begin() + node.first).first == pending_.end()) return 2 * i;
    }
    if (edges_.size() + pending_.size() >= std::size_t{1} << 31) throw Beyond("diagrams have at most 2^31 edges");
    const auto index = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back({level, static_cast<std::uint32_t>(edges_.size()), hash, bucket});
    bucket = index;
    edges_.insert(edges_.end(), first, pending_.end());
    if (nodes_.size() > buckets_.size()) {
        buckets_.assign(4 * buckets_.size(), 0);
        for (std::uint32_t i = 1; i <= index; ++i)
            nodes_[i].next = std::exchange(buckets_[nodes_[i].hash & (buckets_.size() - 1)], i);
    }
    tick();
    return 2 * index;
}

// A new entry overwrites the one in its slot. The cache grows with the work done, and loses most entries as it grows.
void Diagrams::remember(const Key& key, Ref result) {
    constexpr std::size_t largest = std::size_t{1} << 22;
    tick();
    if (++stored_ > 2 * cache_.size() && cache_.size() < largest) cache_.resize(4 * cache_.size());
    cache_[slot(key)] = {key, result};
}

Ref Diagrams::in_range(Level level, Interval range, Ref below) {
    Builder node(*this);
    node.add(range.low, no_points);
    node.add(moved(range.high, 1), below);
    return node.finish(level);
}

std::vector<Ref> Diagrams::import(const std::vector<TableNode>& table) {
    // Room that is never touched costs nothing, while a table that grows is copied.
    std::size_t room = 0;
    for (const TableNode& node : table) room += 4 * node.edges.size();
    edges_.reserve(room);
    nodes_.reserve(4 * table.size());
    std::vector<Ref> refs{no_points, all_points};
    for (const auto& [position, edges] : table) {
        require(position < order_.size() && !edges.empty() && edges[0].from == 0, "a node is ill-formed");
        Builder node(*this);
        for (std::size_t i = 0; i < edges.size(); ++i) {
            const Count end = i + 1 < edges.size() ? edges[i + 1].from : unbounded;
            require(edges[i].from < end && edges[i].child < refs.size() && top(refs[edges[i].child]) > 2 * position,
                    "the edges of a node are out of order");
            node.add(end, refs[edges[i].child]);
        }
        refs.push_back(node.finish(2 * position));
    }
    return refs;
}

Ref Diagrams::both(Ref a, Ref b) {
    if (a > b) std::swap(a, b);
    if (a == no_points || a == complement(b)) return no_points;
    if (a == all_points || a == b) return b;
    return remembered({a, b, 0, intersecting}, [&] {
        return mapped<2>(std::min(top(a), top(b)), {a, b}, [&](auto next) { return both(next[0], next[1]); });
    });
}

// The sets are united in a balanced tree, so that no large set is rebuilt for each small one. A union is intersected
// with `care` once it grows large.
Ref Diagrams::united(std::vector<Ref> sets, Ref care) {
    std::ranges::stable_sort(sets, {}, [&](Ref set) { return top(set); });
    for (std::size_t i = 0; i + 1 < sets.size(); i += 2) {
        const std::size_t before = nodes_.size();
        sets.push_back(either(sets[i], sets[i + 1]));
        if (nodes_.size() - before > end_level()) sets.back() = both(sets.back(), care);
    }
    return sets.empty() ? no_points : both(sets.back(), care);
}

Ref Diagrams::for_all_above(Ref set, Level level) {
    if (top(set) >= level) return set;
    return remembered({set, level, 0, quantifying}, [&] {
        Ref common = all_points;
        stretches<1>(top(set), {set}, [&](Count, Count, auto next) {
            common = both(common, for_all_above(next[0], level));
            return common != no_points;
        });
        return common;
    });
}

bool Diagrams::covered(Ref set, Ref a, Ref b) {
    if (a > b) std::swap(a, b);
    if (set == no_points || a == all_points || b == all_points || set == a || set == b || a == complement(b))
        return true;
    if (b == no_points) return false;
    return all_points == remembered({set, a, b, covering}, [&] {
               const auto inside = [&](Count, Count, auto next) { return covered(next[0], next[1], next[2]); };
               return stretches<3>(std::min({top(set), top(a), top(b)}), {set, a, b}, inside) ? all_points : no_points;
           });
}

}  // namespace recount::checker
