#pragma once

// Questions about one set, each answered in a pass over its diagram.

#include <string>
#include <unordered_map>
#include <vector>

#include "sets/counting_set.hpp"

namespace recount::sets {

/// A level holds a count, or one of so many `values`, of which the last stands for all larger numbers too. Only counts
/// that are `in_size` add to the size of a point.
struct Dimension {
    Level level = 0;
    Value values = infinity;
    bool in_size = true;

    [[nodiscard]] bool counts() const { return values == infinity; }
    [[nodiscard]] bool is_sized() const { return counts() && in_size; }
};

/// The levels that a set ranges over, in order. The set must not depend on any other.
using Dimensions = std::vector<Dimension>;
/// A range for each dimension.
using Box = std::vector<Range>;

/// The inner nodes of a diagram, children first. They stay valid while `set` is held.
std::vector<Ref> nodes_of(const CountingSet& set);

/// The least box that holds the set, which must not be empty.
Box hull(const CountingSet& set, const Dimensions& dimensions);

/// The number of members of a finite set, in decimal.
std::string count_members(const CountingSet& set, const Dimensions& dimensions);

/// The box of the path that takes the last edge to a non-empty child at every node. The set must not be empty.
Box last_path(const CountingSet& set, const Dimensions& dimensions);

/// A box inside `set` that holds a member of `part` and cannot be widened in any one dimension. `part` is a
/// non-empty subset of `set`.
Box large_box(const CountingSet& set, const CountingSet& part, const Dimensions& dimensions);

/// The sizes of the members of a set.
class SizeProfile {
public:
    SizeProfile(const CountingSet& set, Dimensions dimensions);

    /// Maximal ranges, in order.
    [[nodiscard]] const std::vector<Range>& sizes() const { return sizes_; }
    /// A box inside the set that has a member of this size. There must be such a member.
    [[nodiscard]] Box box_with(Value size) const;

private:
    struct Suffix {
        std::size_t dimension = 0;  ///< The one that the node tests.
        std::vector<Range> sizes;
    };

    /// Adds the sizes of `node`, seen from `dimension` down, each plus a value in `offset`.
    void add_sizes(Ref node, std::size_t dimension, Range offset, std::vector<Range>& sizes) const;

    CountingSet set_;
    Dimensions dimensions_;
    std::vector<std::size_t> counts_above_{0};  ///< For each dimension, how many of those above it are sized.
    std::unordered_map<Ref, Suffix> suffixes_;
    std::vector<Range> sizes_;
};

}  // namespace recount::sets
