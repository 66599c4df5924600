#include "oracle/judge.hpp"

#include "model/analysis/classes.hpp"
#include "oracle/candidates.hpp"
#include "oracle/promises.hpp"

namespace recount::testing {
namespace {

/// A witness with this many agents more than were searched is still worth a graph of its own.
constexpr Count beyond_seen = 3;

bool has_size(const Sizes& sizes, Count size) {
    return std::ranges::any_of(sizes, [&](Interval range) { return range.contains(size); });
}

/// Whether the claim has all that is sure, and beyond that only sizes that are open.
bool fits(const Sizes& claimed, const Sizes& sure, const Sizes& open, Interval range) {
    for (Count size = range.low; size <= range.high; ++size) {
        if (has_size(sure, size) ? !has_size(claimed, size) : has_size(claimed, size) && !has_size(open, size))
            return false;
    }
    return true;
}

}  // namespace

Judge::Judge(const Model& model, const Query& query, Count most_agents, Growth growth)
    : model_(model), query_(query), growth_(growth), focus_(focus_of(model, query)), seen_{0, most_agents} {
    if (!is_conservative(model)) has_sizes_ = question_of(model, query).subqueries.front().witness_start() != nullptr;
    for (Count size = 0; size <= most_agents; ++size) look_at(size);
    sizes_ = merged(sizes_);
}

void Judge::look_at(Count size) {
    const ExplicitSearch search(model_, size, focus_, growth_);
    if (search.has_witness(query_)) sizes_.push_back({size, size});
    if (query_.kind == QueryKind::ensures && search.has_start(query_))
        fewest_at_start_ = std::min(fewest_at_start_, size);
    if (!search.is_conclusive(query_)) open_sizes_.push_back({size, size});
    if (query_.kind == QueryKind::cutoff && size > 0) {
        const Query has_start{QueryKind::finite, query_.left};
        if (search.has_witness(has_start)) population_.push_back({size, size});
        if (!search.is_conclusive(has_start)) open_population_.push_back({size, size});
    }
    const std::optional<Property> property = property_of(query_);
    if (query_.is_about_protocol() || (property && property->kind != Property::Kind::always))
        grows_ = grows_ || search.grows(query_);
    if (const Count sum = query_.kind == QueryKind::maximum ? search.maximum(query_).value_or(-1) : -1;
        sum > largest_) {
        largest_ = sum;
        fewest_for_largest_ = size;
    }
}

bool Judge::may_be_called_smallest(Count agents) const {
    return growth_ == Growth::bounded || !can_fail_unseen(query_) || agents <= fewest_at_start_;
}

void Judge::witness(const Witness& witness) const {
    const Count agents = model_.size_of(witness.run.start);
    if (agents <= seen_.high + beyond_seen) {
        const Focus focus{constant_set(false), focus_.sets,
                          visited_by(model_, witness.run).value_or(std::vector<Configuration>{})};
        const std::optional<std::string> fault = ExplicitSearch(model_, agents, focus, growth_).fault(query_, witness);
        demand(!fault, "its witness is wrong, since " + fault.value_or(""));
    }
    if (!has_sizes_ || query_.kind == QueryKind::maximum) return;
    demand(!seen_.contains(agents) || has_size(sizes_, agents) || has_size(open_sizes_, agents),
           "explicit search has no witness of the size of its own");
    demand(!witness.minimal || sizes_.empty() || agents <= sizes_.front().low, "its witness is not the smallest");
}

void Judge::maximum(const Answer& answer) const {
    demand(answer.maximum.has_value() != answer.empty, "it has a maximum without a start, or a start without one");
    demand(answer.maximum.value_or(-1) >= largest_, "explicit search passes its maximum");
    if (answer.empty) return;
    if (is_conclusive() && largest_candidate(model_, query_.left) <= seen_.high)
        demand(answer.maximum == largest_, "explicit search has seen every run, and none attains its maximum");
    if (answer.maximum == unbounded) return demand(!answer.witness, "it has a witness for an unbounded sum");
    demand(answer.witness && weighted_sum(query_.objective, answer.witness->run.end) == answer.maximum,
           "its witness does not attain the maximum");
    demand(!answer.witness->minimal || answer.maximum != largest_ ||
               model_.size_of(answer.witness->run.start) <= fewest_for_largest_,
           "fewer agents attain the maximum");
}

// The definition, size by size, up to where nothing changes any more.
void Judge::cutoff(const Answer& answer) const {
    demand(fits(answer.population, population_, open_population_, seen_), "it has other sizes for the initial set");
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

void Judge::finiteness(bool finite) const {
    if (is_conservative(model_)) return;
    demand(finite || !ExplicitSearch(model_, 0, focus_).has_all_of(query_.left), "explicit search lists the whole set");
    const Closure* closure = as_post_star(*query_.left);
    for (Count size = 0; finite && closure != nullptr && size <= seen_.high; ++size) {
        const Query runs{QueryKind::reaches, closure->operand};
        demand(!ExplicitSearch(model_, size, {runs.left}).grows(runs), "it calls a set finite that grows for ever");
    }
}

void Judge::answer(const Answer& answer) const {
    demand(sizes_.empty() || !answer.empty, "it misses what explicit search finds");
    if (query_.kind == QueryKind::cutoff || query_.kind == QueryKind::finite) {
        const bool exact = answer.finite || is_conservative(model_);
        demand((!exact || fits(answer.sizes, sizes_, open_sizes_, seen_)) && answer.empty == answer.sizes.empty(),
               "it finds other sizes than explicit search");
    }
    if (query_.kind == QueryKind::cutoff) cutoff(answer);
    if (query_.kind == QueryKind::finite) {
        demand(answer.finite ? is_finite(answer.sizes) : !is_finite(answer.sizes) || !model_.counters.empty(),
               "its sizes contradict its verdict");
        finiteness(answer.finite);
    }
    if (query_.kind == QueryKind::maximum) {
        maximum(answer);
    } else if (query_.kind != QueryKind::finite) {
        demand(answer.witness.has_value() != answer.empty,
               "it has members without a witness, or a witness without members");
    }
    if (answer.witness) witness(*answer.witness);
}

void Judge::description(const SetDescription& description) const {
    demand(fits(description.sizes, sizes_, open_sizes_, seen_), "it finds other sizes than explicit search");
    std::vector<SetPtr> cubes;
    for (const Cube& cube : description.cubes) cubes.push_back(make_set(cube));
    std::ptrdiff_t count = 0;
    for (Count size = 0; size <= seen_.high; ++size) {
        const ConfigurationGraph graph(model_, size, {nullptr, focus_.sets});
        const SetPtr listed = any_of(cubes);
        const ConfigurationGraph::Members wrong =
            graph.members(any_of({all_of({listed, negation(query_.left)}), all_of({query_.left, negation(listed)})}));
        demand(std::ranges::count(wrong, true) == 0, "its cubes are another set");
        const ConfigurationGraph::Members members =
            ConfigurationGraph(model_, size, focus_).members(all_of({query_.left, size_in(model_, {size, size})}));
        count += std::count(members.begin(), members.end(), true);
    }
    demand(!is_conclusive() || description.sizes != sizes_ || description.count == std::to_string(count),
           "its count is wrong");
    finiteness(description.count.has_value());
}

void Judge::verdict(const CheckResult& result) const {
    const bool holds = result.verdict == Verdict::holds;
    demand(!grows_ || !(holds || query_.is_about_protocol()), "it has that verdict though the system grows for ever");
    if (grows_ && result.witness && result.witness->minimal && fewest_at_start_ <= seen_.high) {
        demand(may_be_called_smallest(model_.size_of(result.witness->run.start)),
               "it calls its witness the smallest, though fewer agents may fail in another way");
    }
    if (const auto& cutoff = result.cutoff) {
        demand(!grows_ || cutoff->good_sizes.empty(), "it has good sizes though the system grows for ever");
        Sizes population = cutoff->good_sizes;
        population.insert(population.end(), cutoff->bad_sizes.begin(), cutoff->bad_sizes.end());
        return answer({cutoff->bad_sizes.empty(), cutoff->bad_sizes, result.witness, merged(population)});
    }
    if (query_.kind == QueryKind::finite) return finiteness(holds);
    const bool empty =
        query_.kind == QueryKind::maximum ? !result.maximum : holds != (query_.kind == QueryKind::reaches);
    answer({.empty = empty, .witness = result.witness, .maximum = result.maximum});
}

void Judge::boundedness(const Boundedness& reason) const {
    demand(!grows_, "the system grows for ever");
    if (reason.reach) return;
    demand(reason.sum.size() == model_.states.size() &&
               std::ranges::all_of(reason.sum, [](Term term) { return term.coefficient > 0; }),
           "its sum does not have every count with a positive weight");
    const ConfigurationGraph graph(model_, seen_.high);
    const std::vector<Configuration>& all = graph.configurations();
    for (std::size_t from = 0; from < all.size(); ++from) {
        for (const std::size_t to : graph.successors(from))
            demand(weighted_sum(reason.sum, all[to]) <= weighted_sum(reason.sum, all[from]), "a step raises its sum");
    }
}

void Judge::same_as(const Judge& other) const {
    for (Count size = 0; size <= seen_.high; ++size) {
        demand(has_size(open_sizes_, size) || has_size(other.open_sizes_, size) ||
                   has_size(sizes_, size) == has_size(other.sizes_, size),
               "explicit search finds other sizes");
    }
}

void Judge::exploration(const Exploration& explored, const std::optional<Witness>& found) const {
    demand(!has_sizes_ || fits(explored.sizes, sizes_, open_sizes_, seen_ & Interval{0, explored.up_to}),
           "it explores other sizes than explicit search");
    if (found) witness(*found);
}

}  // namespace recount::testing
