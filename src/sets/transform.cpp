// The operations that move agents. Each descends to the first level that it concerns and rewrites the nodes there.

#include <algorithm>
#include <cassert>

#include "sets/boolean.hpp"
#include "sets/counting_set.hpp"
#include "sets/sweep.hpp"

namespace recount::sets {
namespace {

/// Applies `rewrite` to the parts of `node` that begin at `level`, and remembers the results under `key`.
template <class Rewrite>
Ref at_level(Store& store, Ref node, Level level, Cache::Key key, const Rewrite& rewrite) {
    if (node == nothing) return nothing;
    key.operand = node;
    store.spend(1);
    if (const Ref result = store.cache().find(key); result != no_ref) return result;
    if (store.level(node) >= level) return store.cache().store(key, rewrite(Branches(store, node, level)));
    const std::size_t mark = store.mark();
    for (std::uint32_t i = 0; i < store.degree(node); ++i) {
        const Edge edge = store.edge(node, i);
        store.push(mark, edge.from, at_level(store, edge.child, level, key, rewrite));
    }
    return store.cache().store(key, store.finish(store.level(node), mark));
}

Cache::Key key_of(Operation operation, std::uint32_t argument, Level second_argument = 0) {
    return {static_cast<std::uint32_t>(operation) + (second_argument << 4), nothing, argument};
}

Ref translated(Store& store, Ref node, TranslationId id) {
    if (id == 0) return node;
    const Shift shift = store.head_and_tail(id).first;
    return at_level(store, node, shift.level, key_of(Operation::translate, id), [&](const Branches& edges) {
        const TranslationId rest = store.head_and_tail(id).second;
        const std::size_t mark = store.mark();
        if (shift.give > 0) store.push(mark, 0, nothing);
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            if (edges.end(i) <= shift.take) continue;
            const Value from = checked_sum(std::max(edges.low(i) - shift.take, Value{0}), shift.give);
            store.push(mark, from, translated(store, edges.child(i), rest));
        }
        return store.finish(shift.level, mark);
    });
}

Ref raised(Store& store, Ref node, Level level) {
    if (store.level(node) > level) return node;
    return at_level(store, node, level, key_of(Operation::up, level), [&](const Branches& edges) {
        const std::size_t mark = store.mark();
        Ref so_far = nothing;
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            so_far = unite(store, so_far, edges.child(i));
            store.push(mark, edges.low(i), so_far);
        }
        return store.finish(level, mark);
    });
}

// With the source on top, Y[v] = X[v] | (Y[v + 1] with one more agent in `to`). An unbounded supply makes `to`
// unbounded. Within an interval X is constant, so once Y repeats it stays the same to the interval's end.
Ref move_down(Store& store, const Branches& edges, Level from, Level to, TranslationId arrive) {
    const std::size_t mark = store.mark();
    const std::uint32_t last = edges.size() - 1;
    Ref current = raised(store, edges.child(last), to);
    store.push_downwards(mark, edges.low(last), current);
    for (std::uint32_t i = last; i-- > 0;) {
        Growth growth;
        for (Value value = edges.end(i); value-- > edges.low(i);) {
            const Ref next = unite(store, growth.base(edges.child(i), current), translated(store, current, arrive));
            if (value > edges.low(i)) growth.observe(store, current, next);
            if (next == current) value = edges.low(i);
            store.push_downwards(mark, value, current = next);
        }
    }
    return store.finish_downwards(from, mark);
}

// With the destination on top, Y[v] = X[v] | (Y[v - 1] with one agent fewer in the source). This settles in the last
// interval too, because taking agents away moves every bound towards 0.
Ref move_up(Store& store, const Branches& edges, Level to, TranslationId leave) {
    const std::size_t mark = store.mark();
    Ref current = nothing;
    for (std::uint32_t i = 0; i < edges.size(); ++i) {
        Growth growth;
        for (Value value = edges.low(i); value < edges.end(i); value = checked_sum(value, 1)) {
            const Ref previous = current;
            current = unite(store, growth.base(edges.child(i), current), translated(store, current, leave));
            if (value + 1 < edges.end(i)) growth.observe(store, previous, current);
            store.push(mark, value, current);
            if (current == previous) break;
        }
    }
    return store.finish(to, mark);
}

void farthest_move(const Store& store, Ref node, const Point& point, Level from, Level to, Range moves,
                   std::optional<Value>& best) {
    while (node > everything && store.level(node) != from && store.level(node) != to) {
        node = store.child(node, point[store.level(node)]);
    }
    if (node == everything) best = std::max(best.value_or(0), moves.high);
    if (node <= everything) return;
    const Level level = store.level(node);
    const Branches edges(store, node, level);
    for (std::uint32_t i = 0; i < edges.size(); ++i) {
        const Value low = edges.low(i) - point[level];
        const Value high = edges.end(i) == infinity ? infinity : edges.end(i) - 1 - point[level];
        const Range within = level == to ? Range{std::max(moves.low, low), std::min(moves.high, high)}
                                         : Range{std::max(moves.low, -high), std::min(moves.high, -low)};
        if (within.low <= within.high) farthest_move(store, edges.child(i), point, from, to, within, best);
    }
}

}  // namespace

CountingSet translate(const CountingSet& set, TranslationId translation) {
    set.store().begin_operation();
    return {set.store(), translated(set.store(), set.ref(), translation)};
}

CountingSet up(const CountingSet& set, Level level) {
    set.store().begin_operation();
    return {set.store(), raised(set.store(), set.ref(), level)};
}

CountingSet at_zero(const CountingSet& set, Level level) {
    set.store().begin_operation();
    const auto first_child = [](const Branches& edges) { return edges.child(0); };
    return {set.store(), at_level(set.store(), set.ref(), level, key_of(Operation::at_zero, level), first_child)};
}

CountingSet move_any(const CountingSet& set, Level from, Level to) {
    if (from == to) return set;
    Store& store = set.store();
    store.begin_operation();
    const TranslationId lower = store.translation({from < to ? Shift{to, 0, 1} : Shift{from, 1, 0}});
    const auto rewrite = [&](const Branches& edges) {
        return from < to ? move_down(store, edges, from, to, lower) : move_up(store, edges, to, lower);
    };
    return {store, at_level(store, set.ref(), std::min(from, to), key_of(Operation::move, from, to), rewrite)};
}

bool contains(const CountingSet& set, const Point& point) {
    Store& store = set.store();
    Ref node = set.ref();
    std::uint64_t steps = 1;
    for (; node > everything; ++steps) node = store.child(node, point[store.level(node)]);
    store.spend(steps);
    return node == everything;
}

std::optional<Value> farthest_move(const CountingSet& set, const Point& point, Level from, Level to, Range moves) {
    assert(from != to && moves.high <= point[from]);
    std::optional<Value> best;
    if (moves.low > moves.high) return best;
    set.store().spend(point.size());
    farthest_move(set.store(), set.ref(), point, from, to, moves, best);
    return best;
}

}  // namespace recount::sets
