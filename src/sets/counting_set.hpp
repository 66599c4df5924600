#pragma once

// Counting sets as values. All sets in one operation must come from one store, which must outlive them.

#include <utility>
#include <vector>

#include "sets/store.hpp"

namespace recount::sets {

/// A value for each level.
using Point = std::vector<Value>;

class CountingSet {
public:
    CountingSet(Store& store, Ref node) : store_(&store), node_(node) { store_->hold(node_); }
    CountingSet(const CountingSet& other) : CountingSet(*other.store_, other.node_) {}
    CountingSet& operator=(CountingSet other) noexcept {
        std::swap(store_, other.store_);
        std::swap(node_, other.node_);
        return *this;
    }
    ~CountingSet() { store_->release(node_); }

    [[nodiscard]] Store& store() const { return *store_; }
    [[nodiscard]] Ref ref() const { return node_; }
    [[nodiscard]] Level level() const { return store_->level(node_); }
    [[nodiscard]] bool empty() const { return node_ == nothing; }
    [[nodiscard]] bool full() const { return node_ == everything; }
    /// Constant time, since diagrams are canonical.
    bool operator==(const CountingSet& other) const { return node_ == other.node_; }

private:
    Store* store_;
    Ref node_;
};

/// The set whose members with `from <= x[level] < the next from` are those of the set given there.
/// The parts start at 0, are in order, and do not depend on `level` or anything above it.
CountingSet branch(Level level, const std::vector<std::pair<Value, CountingSet>>& parts);
/// { x : x[level] in range, for each pair }. The pairs are in order of level.
CountingSet box(Store& store, const std::vector<std::pair<Level, Range>>& ranges);
/// { x : the sum of coefficient * x[level] >= threshold }. The pairs are in order of level; coefficients are positive.
/// Takes time in proportion to the result.
CountingSet at_least(Store& store, const std::vector<std::pair<Level, Value>>& coefficients, Value threshold);

// Each of these takes at most one step for each pair of nodes.
CountingSet operator|(const CountingSet& a, const CountingSet& b);
CountingSet operator&(const CountingSet& a, const CountingSet& b);
CountingSet operator-(const CountingSet& a, const CountingSet& b);
CountingSet operator~(const CountingSet& a);
bool is_subset(const CountingSet& a, const CountingSet& b);

/// What the shifts make of the members that meet their needs.
CountingSet translate(const CountingSet& set, TranslationId translation);
/// { x + k * e[level] : x in set, k >= 0 }
CountingSet up(const CountingSet& set, Level level);
/// { x : x + k * e[level] in set for every k >= 0 }
CountingSet for_all_larger(const CountingSet& set, Level level);
/// { x : x with x[level] = value is in set }
CountingSet cofactor(const CountingSet& set, Level level, Value value);

/// Two levels between which agents move. `id` names the pair in cache keys, and is kept to save looking it up.
struct Route {
    Route() = default;
    Route(Store& store, Level source, Level destination);
    Level from = 0;
    Level to = 0;
    TranslationId id{};
};

/// { x + k * (e[to] - e[from]) : x in set, 0 <= k <= x[from] }, where each of the k moves needs the point without its
/// mover to be in `guard`.
CountingSet move_while(const CountingSet& set, const CountingSet& guard, Route route);
/// The set with the agents of `levels` redistributed among those levels in every way. The set must bound each of the
/// levels, which are in order, and test no other level between them.
CountingSet mix(const CountingSet& set, const std::vector<Level>& levels);

bool contains(const CountingSet& set, const Point& point);
/// The least and the greatest k in `moves` for which `point + k * (e[to] - e[from])` is in `set`; empty if there is
/// none. Requires moves.high <= point[from].
Range moves_into(const CountingSet& set, const Point& point, Level from, Level to, Range moves);

}  // namespace recount::sets
