#pragma once

// A cap for each level splits the points into classes: two points are in one class if at each level their values are
// equal, or both at least the cap. A set is capped if it is a union of classes. There are finitely many capped sets.

#include "sets/counting_set.hpp"

namespace recount::sets {

class Caps {
public:
    /// `by_level` has an entry for every level in use. A level whose cap is infinity keeps all its values apart.
    Caps(Store& store, std::vector<Value> by_level)
        : by_level_(std::move(by_level)), first_key_(store.new_memo_keys(2)) {}

    [[nodiscard]] Value at(Level level) const { return by_level_[level]; }
    /// The classes that have a member in the set.
    [[nodiscard]] CountingSet widened(const CountingSet& set) const;
    /// The classes that have all their members in the set.
    [[nodiscard]] CountingSet narrowed(const CountingSet& set) const;

private:
    [[nodiscard]] Ref rounded(Store& store, Ref node, bool wider) const;

    std::vector<Value> by_level_;
    std::uint32_t first_key_;
};

}  // namespace recount::sets
