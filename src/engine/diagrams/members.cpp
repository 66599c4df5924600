#include "engine/diagrams/members.hpp"

#include <algorithm>

#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// A box has one interval of values for each variable. The set may allow others besides.
void add_values(const Layout& layout, const CountingSet& set, Cube& cube) {
    for (ValueIn& test : cube.shared) {
        const std::uint32_t size = layout.model().domain(test.variable).size;
        if (size > tuning::widened_values) continue;
        std::vector<ValueId> allowed;
        for (std::uint32_t value = 0; value < size; ++value) {
            test.values = {ValueId{value}};
            if (is_subset(layout.set_of(cube), set)) allowed.push_back(ValueId{value});
        }
        test.values = std::move(allowed);
    }
    std::erase_if(cube.shared,
                  [&](const ValueIn& test) { return test.values.size() == layout.model().domain(test.variable).size; });
}

/// A greedy cover can end with cubes that later ones have made needless.
void drop_covered(const Layout& layout, std::vector<Cube>& cubes) {
    if (cubes.size() > tuning::compared_cubes) return;
    for (std::size_t i = cubes.size(); i-- > 0;) {
        CountingSet own = layout.set_of(cubes[i]);
        for (std::size_t j = 0; j < cubes.size() && !own.empty(); ++j) {
            if (j != i) own = own - layout.set_of(cubes[j]);
        }
        if (own.empty()) cubes.erase(cubes.begin() + static_cast<std::ptrdiff_t>(i));
    }
}

}  // namespace

Sizes sizes_of(const Layout& layout, const CountingSet& set) {
    const sets::SizeProfile profile(set, layout.dimensions());
    Sizes sizes;
    for (const sets::Range range : profile.sizes()) sizes.push_back({range.low, range.high});
    return sizes;
}

bool is_finite(const Layout& layout, const CountingSet& set) {
    return set.empty() || std::ranges::all_of(layout.hull(set).agents, &Interval::bounded);
}

Configuration smallest_member(const Layout& layout, const CountingSet& set) {
    if (set.empty()) throw Refuted("a member is wanted of a set that has none");
    const sets::SizeProfile profile(set, layout.dimensions());
    const sets::Box box = profile.box_with(profile.sizes().front().low);
    sets::Point point(2 * box.size());
    for (std::size_t i = 0; i < box.size(); ++i) point[2 * i] = box[i].low;
    return layout.configuration_of(point);
}

std::vector<Cube> size_samples(const Layout& layout, const CountingSet& set) {
    std::vector<Cube> samples;
    const sets::SizeProfile profile(set, layout.dimensions());
    for (const sets::Range range : profile.sizes()) {
        for (Count size = range.low;;) {
            layout.store().spend(layout.dimensions().size());
            const Count last =
                layout.model().sizes_of(samples.emplace_back(layout.cube_of(profile.box_with(size)))).high;
            if (last >= range.high) break;
            size = last + 1;
        }
    }
    return samples;
}

// Beyond the last place where a diagram splits a count, a member stays one however large that count grows.
Cube unbounded_sample(const Layout& layout, const CountingSet& set, const Weights& terms) {
    const Box hull = layout.hull(set);
    const auto grows = std::ranges::find_if(terms, [&](Term term) { return !hull.agents[term.state].bounded(); });
    if (grows == terms.end()) throw Refuted("a sum is unbounded, and none of its terms is");
    const Level level = layout.level(grows->state);
    sets::Store& store = layout.store();
    Count last = 0;
    for (const sets::Ref node : nodes_of(set)) {
        if (store.level(node) == level) last = std::max(last, store.edge(node, store.degree(node) - 1).from);
    }
    return layout.cube_of(last_path(set & sets::box(store, {{level, {last}}}), layout.dimensions()));
}

SetDescription large_cubes(const Layout& layout, const CountingSet& set, std::size_t most) {
    SetDescription cover;
    for (CountingSet rest = set; !rest.empty(); rest = rest - layout.set_of(cover.cubes.back())) {
        if (most != 0 && cover.cubes.size() == most) return {.cubes = cover.cubes, .truncated = true};
        add_values(layout, set, cover.cubes.emplace_back(layout.cube_of(large_box(set, rest, layout.dimensions()))));
    }
    drop_covered(layout, cover.cubes);
    return cover;
}

}  // namespace recount::engine
