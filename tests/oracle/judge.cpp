#include "oracle/judge.hpp"

namespace recount::testing {
namespace {

/// A witness with this many agents more than were searched is still worth a graph of its own.
constexpr Count beyond_seen = 3;

bool has_size(const Sizes& sizes, Count size) {
    return std::ranges::any_of(sizes, [&](Interval range) { return range.contains(size); });
}

}  // namespace

Judge::Judge(const Model& model, const Query& query, Count most_agents)
    : model_(model), query_(query), seen_{0, most_agents} {
    for (Count size = 0; size <= most_agents; ++size) {
        const ExplicitSearch search(model, size);
        if (search.has_witness(query)) sizes_.push_back({size, size});
        if (query.kind == QueryKind::cutoff && size > 0 && search.has_witness({QueryKind::empty, query.left}))
            population_.push_back({size, size});
        if (const Count sum = query.kind == QueryKind::maximum ? search.maximum(query).value_or(-1) : -1;
            sum > largest_) {
            largest_ = sum;
            fewest_for_largest_ = size;
        }
    }
    sizes_ = merged(sizes_);
    population_ = merged(population_);
}

void Judge::witness(const Witness& witness) const {
    const Count agents = model_.size_of(witness.run.start);
    if (agents <= seen_.high + beyond_seen) {
        const std::optional<std::string> fault = ExplicitSearch(model_, agents).fault(query_, witness);
        demand(!fault, "its witness is wrong, since " + fault.value_or(""));
    }
    demand(!witness.minimal || query_.kind == QueryKind::maximum || sizes_.empty() || sizes_.front().low == agents,
           "its witness is not the smallest");
}

void Judge::maximum(const Answer& answer) const {
    demand(answer.maximum.has_value() != answer.empty, "it has a maximum without a start, or a start without one");
    demand(answer.maximum.value_or(-1) >= largest_, "explicit search passes its maximum");
    if (answer.empty) return;
    if (answer.maximum == unbounded) return demand(!answer.witness, "it has a witness for an unbounded sum");
    demand(answer.witness && weighted_sum(query_.objective, answer.witness->run.end) == answer.maximum,
           "its witness does not attain the maximum");
    demand(!answer.witness->minimal || answer.maximum != largest_ ||
               model_.size_of(answer.witness->run.start) == fewest_for_largest_,
           "fewer agents attain the maximum");
}

// The definition, size by size, up to where nothing changes any more.
void Judge::cutoff(const Answer& answer) const {
    demand(restricted(answer.population, seen_) == population_, "it has other sizes for the initial set");
    Count last = 1;
    for (const Sizes* sizes : {&answer.sizes, &answer.population}) {
        if (!sizes->empty())
            last = std::max(last, sizes->back().bounded() ? sizes->back().high + 1 : sizes->back().low);
    }
    const bool finite = is_finite(answer.population);
    while (finite && last > 0 && !has_size(answer.population, last)) --last;
    const bool positive = !has_size(answer.sizes, last);
    Count value = last;
    // A positive cut-off goes down to the last bad size, and a negative one over the sizes of the start to a good one.
    for (Count size = last; size >= 1; --size) {
        const bool bad = has_size(answer.sizes, size);
        if (positive ? bad : !bad && has_size(answer.population, size)) break;
        if (positive || bad) value = size;
    }
    const Cutoff claimed = cutoff_of(answer);
    demand(claimed.positive == positive && claimed.value == std::max<Count>(value, 1),
           "its cut-off is not that of its sizes");
    for (Count size = 0; size <= last + 1; ++size) {
        demand(
            has_size(claimed.good_sizes, size) == (has_size(answer.population, size) && !has_size(answer.sizes, size)),
            "it has other good sizes");
    }
}

void Judge::answer(const Answer& answer) const {
    demand(sizes_.empty() || !answer.empty, "it misses what explicit search finds");
    if (query_.kind == QueryKind::cutoff || query_.kind == QueryKind::finite) {
        demand(restricted(answer.sizes, seen_) == sizes_ && answer.empty == answer.sizes.empty(),
               "it finds other sizes than explicit search");
    }
    if (query_.kind == QueryKind::cutoff) cutoff(answer);
    if (query_.kind == QueryKind::maximum) {
        maximum(answer);
    } else if (query_.kind != QueryKind::finite) {
        demand(answer.witness.has_value() != answer.empty,
               "it has members without a witness, or a witness without members");
    }
    if (answer.witness) witness(*answer.witness);
}

void Judge::description(const SetDescription& description) const {
    demand(restricted(description.sizes, seen_) == sizes_, "it finds other sizes than explicit search");
    std::vector<SetPtr> cubes;
    for (const Cube& cube : description.cubes) cubes.push_back(make_set(cube));
    std::ptrdiff_t count = 0;
    for (Count size = 0; size <= seen_.high; ++size) {
        const ConfigurationGraph graph(model_, size);
        const ConfigurationGraph::Members members = graph.members(query_.left);
        demand(graph.members(any_of(cubes)) == members, "its cubes are another set");
        count += std::count(members.begin(), members.end(), true);
    }
    demand(description.sizes != sizes_ || description.count == std::to_string(count), "its count is wrong");
}

void Judge::exploration(const Exploration& explored, const std::optional<Witness>& found) const {
    const Interval both = seen_ & Interval{0, explored.up_to};
    demand(both.empty() || restricted(explored.sizes, both) == restricted(sizes_, both),
           "it explores other sizes than explicit search");
    if (found) witness(*found);
}

}  // namespace recount::testing
