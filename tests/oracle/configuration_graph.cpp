#include "oracle/configuration_graph.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>
#include <deque>

#include "model/analysis/classes.hpp"
#include "oracle/candidates.hpp"

namespace recount::testing {
namespace {

/// Where a model is not conservative, these say how much is explored.
constexpr std::size_t most_starts = 300;
constexpr std::size_t most_origins = 60;  ///< Of each size, for a post*.
constexpr Count largest_origin = 5;
constexpr std::size_t expansions_per_start = 400;
constexpr std::size_t expansions_per_graph = 1500;
constexpr Count most_arrivals = 6;
constexpr Count most_rise = 12;  ///< Of a counter.

}  // namespace

ConfigurationGraph::ConfigurationGraph(const Model& model, Count size, const Focus& focus)
    : model_(model), size_(size), conservative_(is_conservative(model)) {
    const Candidates starts = conservative_ ? candidates(model, nullptr, size, all_.max_size())
                                            : candidates(model, focus.starts, size, most_starts);
    has_all_starts_ = starts.complete;
    for (const Configuration& start : starts.configurations) add(start);
    if (conservative_) {
        for (std::size_t from = 0; from < all_.size(); ++from) expand(from);
        return;
    }
    explore({focus.run.rbegin(), focus.run.rend()}, expansions_per_graph);
    explore(starts.configurations, expansions_per_graph);
    for (const SetPtr& set : focus.sets) explore_origins(set);
}

std::size_t ConfigurationGraph::add(const Configuration& configuration) {
    const auto [entry, is_new] = index_.try_emplace(configuration, all_.size());
    if (is_new) {
        all_.push_back(configuration);
        expanded_.push_back(false);
        successors_.emplace_back();
        predecessors_.emplace_back();
    }
    return entry->second;
}

void ConfigurationGraph::expand(std::size_t from) {
    expanded_[from] = true;
    for (const Rule& rule : model_.rules) {
        for (const Configuration& outcome : outcomes(model_, rule, all_[from])) {
            const std::size_t to = add(outcome);
            successors_[from].insert(to);
            predecessors_[to].insert(from);
        }
    }
}

void ConfigurationGraph::explore(const std::vector<Configuration>& starts, std::size_t expansions) {
    for (const Configuration& start : starts) {
        const auto is_near = [&](const Configuration& at) {
            return model_.size_of(at) <= model_.size_of(start) + most_arrivals &&
                   std::ranges::all_of(model_.counter_ids(),
                                       [&](StateId id) { return at.agents[id] <= start.agents[id] + most_rise; });
        };
        const std::size_t kept = expansions - std::min(expansions, expansions_per_start);
        for (std::deque open{add(start)}; !open.empty() && expansions > kept; open.pop_front()) {
            const std::size_t from = open.front();
            if (expanded_[from] || !is_near(all_[from])) continue;
            expand(from);
            --expansions;
            open.insert(open.end(), successors_[from].begin(), successors_[from].end());
        }
    }
}

void ConfigurationGraph::explore_origins(const SetPtr& set) {
    if (!set || !set->has_closure) return;
    for (const SetPtr& part : operands(*set)) explore_origins(part);
    const auto* closure = set->as<Closure>();
    if (closure == nullptr || closure->direction != Direction::forward) return;
    bool complete = largest_candidate(model_, closure->operand) <= largest_origin;
    std::vector<Configuration> origins;
    for (Count size = 0; size <= largest_origin; ++size) {
        const Candidates found = candidates(model_, closure->operand, size, most_origins);
        complete = complete && found.complete;
        origins.insert(origins.end(), found.configurations.begin(), found.configurations.end());
    }
    explore(origins, complete ? expansions_per_graph : expansions_per_start);
    if (complete) listed_origins_.insert(closure->operand.get());
}

ConfigurationGraph::Members ConfigurationGraph::only(const Configuration& configuration) const {
    Members set(all_.size());
    set[index_of(configuration)] = true;
    return set;
}

std::vector<Count> ConfigurationGraph::distances(const Members& from, const Edges& edges, const Members& within) {
    std::vector<Count> found(from.size(), unbounded);
    std::deque<std::size_t> open;
    const auto visit = [&](std::size_t at, Count distance) {
        if (found[at] != unbounded || !within[at]) return;
        found[at] = distance;
        open.push_back(at);
    };
    for (std::size_t i = 0; i < from.size(); ++i) {
        if (from[i]) visit(i, 0);
    }
    for (; !open.empty(); open.pop_front()) {
        for (const std::size_t to : edges[open.front()]) visit(to, found[open.front()] + 1);
    }
    return found;
}

ConfigurationGraph::Members ConfigurationGraph::closed(const Members& set, const Edges& edges, const Members& within) {
    Members result;
    for (const Count distance : distances(set, edges, within)) result.push_back(distance != unbounded);
    return result;
}

ConfigurationGraph::Members ConfigurationGraph::reached_from(const Members& starts) const {
    return closed(starts, successors_, members(nullptr));
}

std::optional<Count> ConfigurationGraph::distance(const Members& from, const Members& to, const Members& within) const {
    const std::vector<Count> found = distances(from, successors_, within);
    Count least = unbounded;
    for (std::size_t i = 0; i < all_.size(); ++i) least = to[i] ? std::min(least, found[i]) : least;
    return least == unbounded ? std::nullopt : std::optional(least);
}

bool ConfigurationGraph::is_explored(const Members& set) const {
    for (std::size_t i = 0; i < all_.size(); ++i) {
        if (set[i] && !expanded_[i]) return false;
    }
    return true;
}

bool ConfigurationGraph::has_all_of(const SetPtr& set) const {
    return std::ranges::any_of(conjuncts(set), [&](const SetPtr& part) {
        const Closure* closure = as_post_star(*part);
        return closure != nullptr && has_all_of(*closure);
    });
}

bool ConfigurationGraph::has_all_of(const Closure& post) const {
    return listed_origins_.contains(post.operand.get()) &&
           is_explored(reached_from(members(post.operand, Belief::possible)));
}

ConfigurationGraph::Members ConfigurationGraph::of_the_size() const {
    Members result;
    for (const Configuration& at : all_) result.push_back(model_.size_of(at) == size_);
    return result;
}

ConfigurationGraph::Members ConfigurationGraph::members(const SetPtr& set, Belief belief) const {
    return set ? members(*set, belief) : Members(all_.size(), true);
}

// A configuration that was not expanded may lead anywhere, and one that is not in the graph may lead to any that is.
ConfigurationGraph::Members ConfigurationGraph::members(const Closure& closure, Belief belief) const {
    const bool forward = closure.direction == Direction::forward;
    Members ends = members(closure.operand, belief);
    if (belief == Belief::possible && !conservative_) {
        if (forward && !has_all_of(closure)) return members(closure.within, belief);
        for (std::size_t i = 0; !forward && i < all_.size(); ++i) ends[i] = ends[i] || !expanded_[i];
    }
    return closed(ends, forward ? successors_ : predecessors_, members(closure.within, belief));
}

ConfigurationGraph::Members ConfigurationGraph::members(const SetExpr& set, Belief belief) const {
    if (const auto* closure = set.as<Closure>()) return members(*closure, belief);
    const std::vector<SetPtr> parts = operands(set);
    Members result(all_.size());
    if (is_deadlock(set)) {
        for (std::size_t i = 0; i < all_.size(); ++i) {
            result[i] = std::ranges::none_of(
                model_.rules, [&](const Rule& rule) { return unheard_outcome(rule, all_[i]).has_value(); });
        }
    } else if (const auto* junction = set.as<Junction>()) {
        result.assign(all_.size(), junction->intersection);
        for (const SetPtr& part : parts) {
            const Members next = members(part, belief);
            for (std::size_t i = 0; i < all_.size(); ++i) {
                result[i] = junction->intersection ? result[i] && next[i] : result[i] || next[i];
            }
        }
    } else if (set.as<Not>() != nullptr) {
        result = members(parts.front(), belief == Belief::sure ? Belief::possible : Belief::sure);
        result.flip();
    } else if (!parts.empty()) {
        result = members(parts.front(), belief);
    } else {
        for (std::size_t i = 0; i < all_.size(); ++i) result[i] = is_member(set, all_[i]);
    }
    return result;
}

std::vector<std::vector<std::size_t>> ConfigurationGraph::bottom_components(const Members& starts,
                                                                            const Members& stops) const {
    Edges edges = successors_;
    boost::adjacency_list<> graph(all_.size());
    for (std::size_t from = 0; from < all_.size(); ++from) {
        if (!stops.empty() && stops[from]) edges[from].clear();
        for (const std::size_t to : edges[from]) boost::add_edge(from, to, graph);
    }
    std::vector<std::size_t> component(all_.size());
    std::vector<std::vector<std::size_t>> parts(boost::strong_components(graph, component.data()));
    const Members reached = closed(starts, edges, members(nullptr));
    for (std::size_t i = 0; i < all_.size(); ++i) {
        if (reached[i]) parts[component[i]].push_back(i);
    }
    const auto has_exit = [&](std::size_t from) {
        return !expanded_[from] ||
               std::ranges::any_of(edges[from], [&](std::size_t to) { return component[to] != component[from]; });
    };
    std::erase_if(parts, [&](const auto& part) { return part.empty() || std::ranges::any_of(part, has_exit); });
    return parts;
}

}  // namespace recount::testing
