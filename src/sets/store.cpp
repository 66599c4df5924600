#include "sets/store.hpp"

#include <cassert>
#include <cstring>
#include <ranges>

namespace recount::sets {

Store::Store(Poll poll, std::size_t edges_before_collection)
    : poll_(std::move(poll)),
      nodes_(2),
      holds_(2),
      buckets_(1024),
      translations_(1),
      least_collection_(edges_before_collection),
      next_collection_(edges_before_collection) {}

std::uint32_t Store::find(Ref node, Value value) const {
    assert(value >= 0);
    const auto first = edges_.begin() + nodes_[node].first;
    const auto after =
        std::partition_point(first, first + nodes_[node].degree, [&](Edge e) { return e.from <= value; });
    return static_cast<std::uint32_t>(after - first - 1);
}

Ref Store::finish_downwards(Level level, std::size_t mark) {
    std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(mark), pending_.end());
    return finish(level, mark);
}

Ref Store::finish(Level level, std::size_t mark) {
    const std::size_t degree = pending_.size() - mark;
    const Edge* wanted = &pending_[mark];
    assert(degree > 0 && wanted->from == 0);
    Ref result = wanted->child;
    if (degree > 1) {
        spend(degree);
        std::uint64_t mixed = level * 0xC2B2AE3D27D4EB4FULL;
        for (std::size_t i = 0; i < degree; ++i) {
            assert(nodes_[wanted[i].child].level > level && (i == 0 || wanted[i - 1].from < wanted[i].from));
            const std::uint64_t word = (static_cast<std::uint64_t>(wanted[i].from) << 32) + wanted[i].child;
            mixed = (mixed + word) * 0x9E3779B97F4A7C15ULL;
            mixed ^= mixed >> 29;
        }
        const auto hash = static_cast<std::uint32_t>(mixed);
        std::size_t slot = hash & (buckets_.size() - 1);
        for (; buckets_[slot].node != nothing; slot = (slot + 1) & (buckets_.size() - 1)) {
            if (buckets_[slot].hash != hash) continue;
            const Node& node = nodes_[buckets_[slot].node];
            if (node.level == level && node.degree == degree &&
                std::memcmp(&edges_[node.first], wanted, degree * sizeof(Edge)) == 0) {
                break;
            }
        }
        result = buckets_[slot].node;
        if (result == nothing) {
            result = add_node({level, 0, static_cast<std::uint32_t>(degree), hash}, mark);
            buckets_[slot] = {result, hash};
            if (2 * live_nodes() > buckets_.size()) {
                announce(2 * buckets_.size() * sizeof(Bucket));
                rebuild_buckets(2 * buckets_.size());
            }
        }
    }
    pending_.resize(mark);
    return result;
}

Ref Store::add_node(Node node, std::size_t mark) {
    const std::size_t edges = edges_.size() + pending_.size() - mark;
    if (edges >= UINT32_MAX) throw Overflow("the diagrams have more than 2^32 edges");
    if (edges > edges_.capacity()) announce(edges * sizeof(Edge));
    if (free_.empty() && nodes_.size() == nodes_.capacity()) announce(nodes_.size() * sizeof(Node));
    node.first = static_cast<std::uint32_t>(edges_.size());
    edges_.insert(edges_.end(), pending_.begin() + static_cast<std::ptrdiff_t>(mark), pending_.end());
    if (free_.empty()) {
        nodes_.push_back(node);
        holds_.push_back(0);
        return static_cast<Ref>(nodes_.size() - 1);
    }
    const Ref slot = free_.back();
    free_.pop_back();
    nodes_[slot] = node;
    return slot;
}

void Store::rebuild_buckets(std::size_t size) {
    buckets_.assign(size, {});
    for (Ref node = 2; node < nodes_.size(); ++node) {
        if (nodes_[node].degree == 0) continue;
        std::size_t slot = nodes_[node].hash & (size - 1);
        while (buckets_[slot].node != nothing) slot = (slot + 1) & (size - 1);
        buckets_[slot] = {node, nodes_[node].hash};
    }
}

void Store::maintain() {
    constexpr std::uint64_t work_between_polls = 4096;
    next_poll_ = work_ + work_between_polls;
    announce(0);
    for (Cache* table : {&cache_, &memo_}) {
        if (!table->crowded()) continue;
        announce(2 * table->bytes());
        table->grow();
    }
}

std::vector<bool> Store::reachable() const {
    std::vector<bool> live(nodes_.size());
    live[nothing] = live[everything] = true;
    std::vector<Ref> open;
    const auto visit = [&](Ref node) {
        if (live[node]) return;
        live[node] = true;
        open.push_back(node);
    };
    for (Ref node = 2; node < nodes_.size(); ++node) {
        if (holds_[node] > 0) visit(node);
    }
    while (!open.empty()) {
        const Ref node = open.back();
        open.pop_back();
        for (std::uint32_t i = 0; i < degree(node); ++i) visit(edge(node, i).child);
    }
    return live;
}

// Mark and sweep. Nodes keep their numbers, so held references and cache entries stay valid; edges are compacted.
void Store::collect() {
    const std::vector<bool> live = reachable();
    std::vector<std::pair<std::uint32_t, Ref>> by_position;
    free_.clear();
    for (auto node = static_cast<Ref>(nodes_.size() - 1); node > everything; --node) {
        if (live[node]) {
            by_position.emplace_back(nodes_[node].first, node);
        } else {
            nodes_[node] = {};
            free_.push_back(node);
        }
    }
    std::ranges::sort(by_position);
    std::uint32_t used = 0;
    for (const auto& [first, node] : by_position) {
        std::memmove(&edges_[used], &edges_[first], degree(node) * sizeof(Edge));
        nodes_[node].first = used;
        used += degree(node);
    }
    edges_.resize(used);
    rebuild_buckets(buckets_.size());

    const auto stale = [&](const Cache::Entry& entry) { return !live[entry.key.operand] || !live[entry.result]; };
    memo_.drop_if(stale);
    cache_.drop_if([&](const Cache::Entry& entry) {
        const bool binary =
            entry.key.operation % (1U << operation_bits) <= static_cast<std::uint32_t>(Operation::subset);
        return stale(entry) || (binary && !live[entry.key.argument]);
    });
    next_collection_ = std::max(least_collection_, std::size_t{3} * used);
    ++collections_;
}

std::size_t Store::ListHash::operator()(const std::pair<Shift, TranslationId>& list) const {
    const auto& [level, needs, delta, becomes] = list.first;
    std::uint64_t mixed = list.second;
    for (const Value word : {Value{level}, needs.low, needs.high, delta, becomes ? becomes->low : -1}) {
        mixed = (mixed + static_cast<std::uint64_t>(word)) * 0x9E3779B97F4A7C15ULL;
        mixed ^= mixed >> 29;
    }
    return mixed;
}

TranslationId Store::translation(const std::vector<Shift>& shifts) {
    TranslationId id{};
    for (const Shift& shift : std::views::reverse(shifts)) {
        const auto next = TranslationId{static_cast<std::uint32_t>(translations_.size())};
        const auto [entry, added] = translation_ids_.try_emplace({shift, id}, next);
        if (added) translations_.push_back(entry->first);
        id = entry->second;
    }
    return id;
}

}  // namespace recount::sets
