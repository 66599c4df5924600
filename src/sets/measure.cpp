#include "sets/measure.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cassert>

namespace recount::sets {
namespace {

/// The dimension that `node` tests; for a leaf, one past the last.
std::size_t dimension_of(const Store& store, Ref node, const Dimensions& dimensions) {
    return static_cast<std::size_t>(std::ranges::lower_bound(dimensions, store.level(node), {}, &Dimension::level) -
                                    dimensions.begin());
}

bool overlap(Range a, Range b) { return a.low <= b.high && b.low <= a.high; }

void merge_ranges(std::vector<Range>& ranges) {
    std::ranges::sort(ranges);
    std::size_t kept = 0;
    for (const Range next : ranges) {
        if (kept > 0 && next.low - 1 <= ranges[kept - 1].high) {
            ranges[kept - 1].high = std::max(ranges[kept - 1].high, next.high);
        } else {
            ranges[kept++] = next;
        }
    }
    ranges.resize(kept);
}

/// Widens a box from the top dimension down. What is below the current dimension has not changed yet, so whether a
/// node holds that part of the box is computed once.
class Widener {
public:
    Widener(Store& store, const Dimensions& dimensions, Box box)
        : store_(store), dimensions_(dimensions), box_(std::move(box)) {}

    Box widened(Ref root) {
        std::vector<Ref> reached{root};
        for (std::size_t d = 0; d < dimensions_.size(); ++d) {
            Range widest;
            for (const Ref node : reached) narrow(Branches(store_, node, dimensions_[d].level), box_[d], widest);
            box_[d] = widest;
            reached = children(reached, d);
        }
        return box_;
    }

private:
    void narrow(const Branches& edges, Range kept, Range& widest) {
        store_.spend(edges.size());
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            const Range range = edges.range(i);
            if (overlap(range, kept) || !overlap(range, widest) || holds_rest(edges.child(i))) continue;
            if (range.high < kept.low) {
                widest.low = range.high + 1;
            } else {
                widest.high = range.low - 1;
            }
        }
    }

    [[nodiscard]] std::vector<Ref> children(const std::vector<Ref>& nodes, std::size_t d) const {
        std::vector<Ref> next;
        for (const Ref node : nodes) {
            const Branches edges(store_, node, dimensions_[d].level);
            for (std::uint32_t i = 0; i < edges.size(); ++i) {
                if (overlap(edges.range(i), box_[d])) next.push_back(edges.child(i));
            }
        }
        std::ranges::sort(next);
        next.erase(std::unique(next.begin(), next.end()), next.end());
        return next;
    }

    bool holds_rest(Ref node) {
        if (node <= everything) return node == everything;
        if (const auto known = holds_.find(node); known != holds_.end()) return known->second;
        const Range range = box_[dimension_of(store_, node, dimensions_)];
        const Branches edges(store_, node, store_.level(node));
        bool inside = true;
        for (std::uint32_t i = 0; inside && i < edges.size(); ++i) {
            inside = !overlap(edges.range(i), range) || holds_rest(edges.child(i));
        }
        return holds_[node] = inside;
    }

    Store& store_;
    const Dimensions& dimensions_;
    Box box_;
    std::unordered_map<Ref, bool> holds_;
};

}  // namespace

std::vector<Ref> nodes_of(const CountingSet& set) {
    Store& store = set.store();
    std::vector<bool> seen(store.peak_nodes());
    std::vector<Ref> nodes;
    const auto visit = [&](Ref node) {
        if (node <= everything || seen[node]) return;
        seen[node] = true;
        nodes.push_back(node);
    };
    visit(set.ref());
    for (std::size_t next = 0; next < nodes.size();) {
        const Ref node = nodes[next++];
        store.spend(store.degree(node));
        for (std::uint32_t i = 0; i < store.degree(node); ++i) visit(store.edge(node, i).child);
    }
    std::ranges::stable_sort(nodes, std::greater{}, [&](Ref node) { return store.level(node); });
    return nodes;
}

Box hull(const CountingSet& set, const Dimensions& dimensions) {
    assert(!set.empty());
    const Store& store = set.store();
    Box box(dimensions.size(), {infinity, 0});
    // Some edge skips the dimensions from d to just before skipped_until[d], which leaves them free.
    std::vector<std::size_t> skipped_until(dimensions.size() + 1);
    skipped_until[0] = dimension_of(store, set.ref(), dimensions);
    for (const Ref node : nodes_of(set)) {
        const std::size_t d = dimension_of(store, node, dimensions);
        const Branches edges(store, node, store.level(node));
        Ref deepest = node;
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            if (edges.child(i) == nothing) continue;
            box[d] = {std::min(box[d].low, edges.low(i)), std::max(box[d].high, edges.range(i).high)};
            if (store.level(edges.child(i)) > store.level(deepest)) deepest = edges.child(i);
        }
        skipped_until[d + 1] = std::max(skipped_until[d + 1], dimension_of(store, deepest, dimensions));
    }
    for (std::size_t d = 0, until = 0; d < box.size(); ++d) {
        until = std::max(until, skipped_until[d]);
        if (d < until) box[d] = {};
    }
    return box;
}

// A finite set skips no count, and the last edge of a node that tests one leads to nothing.
std::string count_members(const CountingSet& set, const Dimensions& dimensions) {
    using Big = boost::multiprecision::cpp_int;
    Store& store = set.store();
    std::vector<Big> counts{0, 1};
    std::vector<std::uint32_t> position(store.peak_nodes());
    position[everything] = 1;
    const auto add = [&](Big& sum, Ref node, std::size_t dimension, Value times) {
        if (node == nothing) return;
        const auto skips = [&] {
            return dimension < dimensions.size() && dimensions[dimension].level < store.level(node);
        };
        if (times == 1 && !skips()) return static_cast<void>(sum += counts[position[node]]);
        Big product = counts[position[node]] * times;
        for (; skips(); ++dimension) product *= dimensions[dimension].values;
        sum += product;
    };
    for (const Ref node : nodes_of(set)) {
        const std::size_t dimension = dimension_of(store, node, dimensions);
        const Branches edges(store, node, store.level(node));
        store.spend(edges.size());
        Big sum;
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            add(sum, edges.child(i), dimension + 1,
                std::min(edges.end(i), dimensions[dimension].values) - edges.low(i));
        }
        position[node] = static_cast<std::uint32_t>(counts.size());
        counts.push_back(std::move(sum));
    }
    Big total;
    add(total, set.ref(), 0, 1);
    return total.str();
}

Box last_path(const CountingSet& set, const Dimensions& dimensions) {
    assert(!set.empty());
    Box box;
    Ref node = set.ref();
    for (const Dimension& dimension : dimensions) {
        const Branches edges(set.store(), node, dimension.level);
        std::uint32_t i = edges.size() - 1;
        while (edges.child(i) == nothing) --i;
        box.push_back(edges.range(i));
        node = edges.child(i);
    }
    return box;
}

Box large_box(const CountingSet& set, const CountingSet& part, const Dimensions& dimensions) {
    return Widener(set.store(), dimensions, last_path(part, dimensions)).widened(set.ref());
}

SizeProfile::SizeProfile(const CountingSet& set, Dimensions dimensions)
    : set_(set), dimensions_(std::move(dimensions)) {
    Store& store = set.store();
    for (const Dimension& each : dimensions_) counts_above_.push_back(counts_above_.back() + (each.is_sized() ? 1 : 0));
    suffixes_[everything] = {dimensions_.size(), {{0, 0}}};
    std::vector<Range> sizes;
    for (const Ref node : nodes_of(set)) {
        const std::size_t dimension = dimension_of(store, node, dimensions_);
        const Branches edges(store, node, store.level(node));
        sizes.clear();
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            add_sizes(edges.child(i), dimension + 1, dimensions_[dimension].is_sized() ? edges.range(i) : Range{0, 0},
                      sizes);
        }
        store.spend(edges.size() + sizes.size());
        merge_ranges(sizes);
        suffixes_[node] = {dimension, sizes};
    }
    add_sizes(set.ref(), 0, {0, 0}, sizes_);
}

void SizeProfile::add_sizes(Ref node, std::size_t dimension, Range offset, std::vector<Range>& sizes) const {
    if (node == nothing) return;
    const Suffix& suffix = suffixes_.at(node);
    const bool unbounded = offset.high == infinity || counts_above_[suffix.dimension] > counts_above_[dimension];
    for (const Range range : suffix.sizes) {
        const Range sum{checked_sum(range.low, offset.low),
                        unbounded || range.high == infinity ? infinity : checked_sum(range.high, offset.high)};
        if (!sizes.empty() && overlap(sizes.back(), sum)) {
            sizes.back() = {std::min(sizes.back().low, sum.low), std::max(sizes.back().high, sum.high)};
        } else {
            sizes.push_back(sum);
        }
    }
}

Box SizeProfile::box_with(Value size) const {
    assert(!set_.empty() && size >= 0);
    Box box;
    Ref node = set_.ref();
    for (std::size_t d = 0; d < dimensions_.size(); ++d) {
        const Branches edges(set_.store(), node, dimensions_[d].level);
        for (std::uint32_t i = 0; box.size() == d; ++i) {
            if (i == edges.size()) throw std::logic_error("the set has no member of a size that it is said to have");
            const Range here = dimensions_[d].is_sized() ? edges.range(i) : Range{0, 0};
            const Range wanted{size - here.high, size - here.low};
            std::vector<Range> below;
            add_sizes(edges.child(i), d + 1, {0, 0}, below);
            const auto fit = std::ranges::find_if(below, [&](Range range) { return overlap(range, wanted); });
            if (fit == below.end()) continue;
            box.push_back(edges.range(i));
            size = std::min(fit->high, wanted.high);
            node = edges.child(i);
        }
    }
    return box;
}

}  // namespace recount::sets
