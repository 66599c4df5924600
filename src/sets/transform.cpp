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

Cache::Key key_of(Operation operation, std::uint32_t argument, std::uint32_t second_argument = 0) {
    return {static_cast<std::uint32_t>(operation) + (second_argument << operation_bits), nothing, argument};
}

Ref translated(Store& store, Ref node, TranslationId id) {
    if (id == 0) return node;
    return at_level(
        store, node, store.head_and_tail(id).first.level, key_of(Operation::translate, id), [&](const Branches& edges) {
            const auto [shift, rest] = store.head_and_tail(id);
            const std::uint32_t last = edges.find(shift.needs.high);
            std::uint32_t i = edges.find(shift.needs.low);
            const Range result = shift.becomes ? *shift.becomes : shift.needs + shift.delta;
            const std::size_t mark = store.mark();
            if (result.low > 0) store.push(mark, 0, nothing);
            Ref joined = edges.child(i);
            while (shift.becomes && i < last) joined = unite(store, joined, edges.child(++i));
            store.push(mark, result.low, translated(store, joined, rest));
            while (i++ < last)
                store.push(mark, checked_sum(edges.low(i), shift.delta), translated(store, edges.child(i), rest));
            if (result.high != infinity) store.push(mark, result.end(), nothing);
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

Ref lasting(Store& store, Ref node, Level level) {
    if (store.level(node) > level) return node;
    return at_level(store, node, level, key_of(Operation::down, level), [&](const Branches& edges) {
        const std::size_t mark = store.mark();
        Ref so_far = everything;
        for (std::uint32_t i = edges.size(); i-- > 0;) {
            so_far = intersect(store, so_far, edges.child(i));
            store.push_downwards(mark, edges.low(i), so_far);
        }
        return store.finish_downwards(level, mark);
    });
}

/// Moves any number of agents between two levels, in one sweep over the upper one. Within an interval of the set and
/// the guard nothing but Y changes, so once Y repeats it stays the same to the interval's end.
class Mover {
public:
    Mover(Store& store, Route route)
        : store_(store),
          from_(route.from),
          to_(route.to),
          top_(std::min(from_, to_)),
          lower_(store.head_and_tail(route.id).second),
          key_(route.id) {}

    Ref moved(Ref node, Ref guard) {
        if (node <= everything || guard == nothing) return node;
        Cache::Key key = key_of(Operation::move, guard, key_);
        key.operand = node;
        store_.spend(1);
        if (const Ref result = store_.cache().find(key); result != no_ref) return result;
        const Level level = std::min({store_.level(node), store_.level(guard), top_});
        if (level == top_) {
            const Branches edges(store_, node, level);
            const Branches guards(store_, guard, level);
            return store_.cache().store(key, from_ < to_ ? downwards(edges, guards) : upwards(edges, guards));
        }
        const std::size_t mark = store_.mark();
        each_overlap(store_, node, guard, level, [&](Value from, Ref part, Ref allowed) {
            store_.push(mark, from, moved(part, allowed));
            return true;
        });
        return store_.cache().store(key, store_.finish(level, mark));
    }

private:
    Ref arrival(Ref node, Ref guard) { return translated(store_, intersect(store_, node, guard), lower_); }

    // An unbounded supply makes `to` unbounded wherever the guard stays true for good.
    Ref supplied(Ref node, Ref guard) {
        if (guard == everything) return raised(store_, node, to_);
        const Ref for_good = lasting(store_, guard, to_);
        for (Ref before = nothing; node != before;) {
            before = unite(store_, node, raised(store_, intersect(store_, node, for_good), to_));
            node = unite(store_, before, arrival(before, guard));
        }
        return node;
    }

    // With the source on top, Y[v] = X[v] | (Y[v + 1] & G[v], with one more agent in `to`).
    Ref downwards(const Branches& edges, const Branches& guards) {
        const std::size_t mark = store_.mark();
        std::uint32_t i = edges.size() - 1;
        std::uint32_t j = guards.size() - 1;
        Ref current = supplied(edges.child(i), guards.child(j));
        Value value = std::max(edges.low(i), guards.low(j));
        store_.push_downwards(mark, value, current);
        while (value > 0) {
            i -= edges.low(i) == value ? 1 : 0;
            j -= guards.low(j) == value ? 1 : 0;
            const Value low = std::max(edges.low(i), guards.low(j));
            for (Growth growth; value > low;) {
                const Ref next = unite(store_, growth.base(edges.child(i), current), arrival(current, guards.child(j)));
                value = next == current ? low : value - 1;
                if (value > low) growth.observe(store_, current, next);
                store_.push_downwards(mark, value, current = next);
            }
        }
        return store_.finish_downwards(top_, mark);
    }

    // With the destination on top, Y[v] = X[v] | ((Y[v - 1] with one agent fewer in the source) & G[v - 1]). This
    // settles in the last interval too, because taking agents away moves every bound towards 0.
    Ref upwards(const Branches& edges, const Branches& guards) {
        const std::size_t mark = store_.mark();
        Ref current = edges.child(0);
        store_.push(mark, 0, current);
        std::uint32_t i = 0;
        std::uint32_t j = 0;
        for (Value value = 1; value != infinity;) {
            i += edges.end(i) == value ? 1 : 0;
            j += guards.end(j) == value - 1 ? 1 : 0;
            const Value end =
                std::min(edges.end(i), guards.end(j) == infinity ? infinity : checked_sum(guards.end(j), 1));
            for (Growth growth; value < end;) {
                const Ref arrived = intersect(store_, translated(store_, current, lower_), guards.child(j));
                const Ref next = unite(store_, growth.base(edges.child(i), current), arrived);
                store_.push(mark, value, next);
                value = next == current ? end : checked_sum(value, 1);
                if (value < end) growth.observe(store_, current, next);
                current = next;
            }
        }
        return store_.finish(top_, mark);
    }

    Store& store_;
    Level from_;
    Level to_;
    Level top_;
    TranslationId lower_;
    TranslationId key_;
};

void add_moves_into(const Store& store, Ref node, const Point& point, Level from, Level to, Range moves, Range& found) {
    while (node > everything && store.level(node) != from && store.level(node) != to) {
        node = store.child(node, point[store.level(node)]);
    }
    if (node == everything) found = {std::min(found.low, moves.low), std::max(found.high, moves.high)};
    if (node <= everything) return;
    const Level level = store.level(node);
    const Branches edges(store, node, level);
    for (std::uint32_t i = 0; i < edges.size(); ++i) {
        const Range change = edges.range(i) + -point[level];
        const Range within = moves & (level == to ? change : Range{-change.high, -change.low});
        if (!within.empty()) add_moves_into(store, edges.child(i), point, from, to, within, found);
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

CountingSet for_all_larger(const CountingSet& set, Level level) {
    set.store().begin_operation();
    return {set.store(), lasting(set.store(), set.ref(), level)};
}

CountingSet cofactor(const CountingSet& set, Level level, Value value) {
    return translate(set, set.store().translation({{level, {value, value}, 0, Range{}}}));
}

Route::Route(Store& store, Level source, Level destination)
    : from(source),
      to(destination),
      id(store.translation({Shift{std::min(from, to)}, from < to ? Shift{to, {}, 1} : Shift{from, {1}, -1}})) {}

CountingSet move_while(const CountingSet& set, const CountingSet& guard, Route route) {
    if (route.from == route.to) return set;
    set.store().begin_operation();
    return {set.store(), Mover(set.store(), route).moved(set.ref(), guard.ref())};
}

bool contains(const CountingSet& set, const Point& point) {
    Store& store = set.store();
    Ref node = set.ref();
    std::uint64_t steps = 1;
    for (; node > everything; ++steps) node = store.child(node, point[store.level(node)]);
    store.spend(steps);
    return node == everything;
}

Range moves_into(const CountingSet& set, const Point& point, Level from, Level to, Range moves) {
    assert(from != to && moves.high <= point[from]);
    Range found{infinity, -1};
    if (moves.empty()) return found;
    set.store().spend(point.size() / 2);
    add_moves_into(set.store(), set.ref(), point, from, to, moves, found);
    return found;
}

}  // namespace recount::sets
