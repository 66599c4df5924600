// Union, intersection, difference and inclusion: one memoised merge of two lists of intervals.

#include "sets/boolean.hpp"

#include <algorithm>
#include <cassert>

#include "sets/counting_set.hpp"

namespace recount::sets {
namespace {

/// The result where no merge is needed, or `no_ref`.
template <Operation operation>
Ref immediate(Ref a, Ref b) {
    if constexpr (operation == Operation::unite) {
        if (a == b || b == nothing || a == everything) return a;
        if (a == nothing || b == everything) return b;
    } else if constexpr (operation == Operation::intersect) {
        if (a == b || b == everything || a == nothing) return a;
        if (a == everything || b == nothing) return b;
    } else {
        if (a == b || a == nothing || b == everything) return nothing;
        if (b == nothing) return a;
    }
    return no_ref;
}

template <Operation operation>
Ref merge(Store& store, Ref a, Ref b);

template <Operation operation>
Ref combine(Store& store, Ref a, Ref b) {
    if (const Ref result = immediate<operation>(a, b); result != no_ref) return result;
    if (operation != Operation::subtract && a > b) std::swap(a, b);
    const Cache::Key key{static_cast<std::uint32_t>(operation), a, b};
    store.spend(1);
    if (const Ref result = store.cache().find(key); result != no_ref) return result;
    return store.cache().store(key, merge<operation>(store, a, b));
}

template <Operation operation>
Ref merge(Store& store, Ref a, Ref b) {
    const Level level = std::min(store.level(a), store.level(b));
    const std::size_t mark = store.mark();
    each_overlap(store, a, b, level, [&](Value from, Ref left, Ref right) {
        store.push(mark, from, combine<operation>(store, left, right));
        return true;
    });
    return store.finish(level, mark);
}

template <Operation operation>
CountingSet combined(const CountingSet& a, const CountingSet& b) {
    assert(&a.store() == &b.store());
    a.store().begin_operation();
    return {a.store(), combine<operation>(a.store(), a.ref(), b.ref())};
}

}  // namespace

bool subset(Store& store, Ref a, Ref b) {
    if (a == b || a == nothing || b == everything) return true;
    if (a == everything || b == nothing) return false;
    const Cache::Key key{static_cast<std::uint32_t>(Operation::subset), a, b};
    store.spend(1);
    if (const Ref result = store.cache().find(key); result != no_ref) return result == everything;
    const bool inside = each_overlap(store, a, b, std::min(store.level(a), store.level(b)),
                                     [&](Value, Ref left, Ref right) { return subset(store, left, right); });
    store.cache().store(key, inside ? everything : nothing);
    return inside;
}

Ref unite(Store& store, Ref a, Ref b) { return combine<Operation::unite>(store, a, b); }
Ref intersect(Store& store, Ref a, Ref b) { return combine<Operation::intersect>(store, a, b); }
Ref subtract(Store& store, Ref a, Ref b) { return combine<Operation::subtract>(store, a, b); }

CountingSet operator|(const CountingSet& a, const CountingSet& b) { return combined<Operation::unite>(a, b); }
CountingSet operator&(const CountingSet& a, const CountingSet& b) { return combined<Operation::intersect>(a, b); }
CountingSet operator-(const CountingSet& a, const CountingSet& b) { return combined<Operation::subtract>(a, b); }
CountingSet operator~(const CountingSet& a) { return CountingSet(a.store(), everything) - a; }
bool is_subset(const CountingSet& a, const CountingSet& b) { return subset(a.store(), a.ref(), b.ref()); }

}  // namespace recount::sets
