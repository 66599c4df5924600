#include "sets/caps.hpp"

#include "sets/boolean.hpp"

namespace recount::sets {

// At each node, the children from the cap on are united, or intersected.
Ref Caps::rounded(Store& store, Ref node, bool wider) const {
    if (node <= everything) return node;
    const Cache::Key key{0, node, first_key_ + (wider ? 1 : 0)};
    store.spend(1);
    if (const Ref known = store.memo().find(key); known != no_ref) return known;
    const Level level = store.level(node);
    const Value cap = by_level_[level];
    const Branches edges(store, node, level);
    const std::size_t mark = store.mark();
    Ref beyond = wider ? nothing : everything;
    for (std::uint32_t i = 0; i < edges.size(); ++i) {
        const Ref child = rounded(store, edges.child(i), wider);
        if (edges.low(i) < cap) store.push(mark, edges.low(i), child);
        if (edges.end(i) > cap) beyond = wider ? unite(store, beyond, child) : intersect(store, beyond, child);
    }
    if (cap != infinity) store.push(mark, cap, beyond);
    return store.memo().store(key, store.finish(level, mark));
}

CountingSet Caps::widened(const CountingSet& set) const {
    set.store().begin_operation();
    return {set.store(), rounded(set.store(), set.ref(), true)};
}

CountingSet Caps::narrowed(const CountingSet& set) const {
    set.store().begin_operation();
    return {set.store(), rounded(set.store(), set.ref(), false)};
}

}  // namespace recount::sets
