#include "oracle/configuration_graph.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>
#include <deque>
#include <numeric>

namespace recount::testing {
namespace {

bool is_member(const SetExpr& set, const Configuration& at) {
    const auto has_value = [&](const ValueIn& test) {
        return std::ranges::count(test.values, at.shared[test.variable]) > 0;
    };
    const auto inside = [&](const SetPtr& part) { return is_member(*part, at); };
    if (const auto* test = set.as<ValueIn>()) return has_value(*test);
    if (const auto* sum = set.as<Sum>()) return sum->range.contains(weighted_sum(sum->terms, at));
    if (const auto* form = set.as<Linear>()) {
        const Count sum = weighted_sum(form->terms, at);
        return form->range.contains(form->modulus == 0 ? sum : (sum % form->modulus + form->modulus) % form->modulus);
    }
    if (const auto* cube = set.as<Cube>()) {
        Count listed = 0;
        for (const Bound& bound : cube->bounds) {
            if (!bound.range.contains(at.agents[bound.state])) return false;
            listed += at.agents[bound.state];
        }
        return listed == std::accumulate(at.agents.begin(), at.agents.end(), Count{0}) &&
               std::ranges::all_of(cube->shared, has_value);
    }
    if (const auto* form = set.as<Junction>()) {
        return form->intersection ? std::ranges::all_of(form->operands, inside)
                                  : std::ranges::any_of(form->operands, inside);
    }
    if (const auto* form = set.as<Not>()) return !inside(form->operand);
    return inside(std::get<Named>(set.form).operand);
}

/// Where an agent in `state` can be after the rule has fired.
std::set<std::size_t> fates(const Model& model, const Rule& rule, std::size_t state) {
    std::set<std::size_t> targets;
    for (const Rule& heard : model.rules) {
        if (heard.signal == Signal::reception && heard.letter == rule.letter && heard.from == state)
            targets.insert(*heard.to);
    }
    if (rule.signal == Signal::lossy || targets.empty()) targets.insert(state);
    return targets;
}

}  // namespace

Count weighted_sum(const Weights& terms, const Configuration& configuration) {
    Count sum = 0;
    for (const auto [state, coefficient] : terms) sum += coefficient * configuration.agents[state];
    return sum;
}

std::set<Configuration> outcomes(const Model& model, const Rule& rule, const Configuration& from) {
    if (rule.signal == Signal::reception) return {};
    Configuration others = from;
    if (--others.agents[*rule.from] < 0) return {};
    for (const Move& partner : rule.partners) {
        others.agents[*partner.from] -= partner.count;
        if (others.agents[*partner.from] < 0) return {};
    }
    if (rule.guard && !is_member(*rule.guard, others)) return {};
    Configuration unheard = others;
    ++unheard.agents[*rule.to];
    for (const Move& partner : rule.partners) unheard.agents[*partner.to] += partner.count;
    for (const Write& write : rule.writes) unheard.shared[write.variable] = write.value;
    std::set<Configuration> found{unheard};
    for (std::size_t state = 0; rule.signal != Signal::none && state < others.agents.size(); ++state) {
        for (Count agent = 0; agent < others.agents[state]; ++agent) {
            std::set<Configuration> next;
            for (const std::size_t target : fates(model, rule, state)) {
                for (Configuration moved : found) {
                    --moved.agents[state];
                    ++moved.agents[target];
                    next.insert(std::move(moved));
                }
            }
            found = std::move(next);
        }
    }
    return found;
}

std::optional<std::vector<Configuration>> visited_by(const Model& model, const Run& run) {
    std::vector<Configuration> path{run.start};
    for (const Step& step : run.steps) {
        const Rule& rule = model.rules.at(step.rule);
        for (Count firing = 0; firing < step.times; ++firing) {
            std::vector<Move> moves = firing == 0 ? step.receivers : std::vector<Move>{};
            moves.insert(moves.end(), rule.partners.begin(), rule.partners.end());
            moves.push_back({rule.from, rule.to, 1});
            Configuration next = path.back();
            for (const auto& [from, to, count] : moves) {
                next.agents[*from] -= count;
                next.agents[*to] += count;
            }
            for (const Write& write : rule.writes) next.shared[write.variable] = write.value;
            if (!outcomes(model, rule, path.back()).contains(next)) return std::nullopt;
            path.push_back(std::move(next));
        }
    }
    return path.back() == run.end ? std::optional(path) : std::nullopt;
}

ConfigurationGraph::ConfigurationGraph(const Model& model, Count size) : model_(model) {
    Configuration partial{std::vector<Count>(model.states.size()), std::vector<ValueId>(model.variables.size())};
    list(partial, 0, size);
    successors_.resize(all_.size());
    predecessors_.resize(all_.size());
    for (std::size_t from = 0; from < all_.size(); ++from) {
        for (const Rule& rule : model.rules) {
            for (const Configuration& outcome : outcomes(model, rule, all_[from])) {
                successors_[from].insert(index_of(outcome));
                predecessors_[index_of(outcome)].insert(from);
            }
        }
    }
}

// The variables are chosen first, and then the counts.
void ConfigurationGraph::list(Configuration& partial, std::size_t position, Count left) {
    if (position < partial.shared.size()) {
        for (std::uint32_t value = 0; value < model_.variables[position].domain->size; ++value) {
            partial.shared[position] = ValueId{value};
            list(partial, position + 1, left);
        }
    } else if (const std::size_t state = position - partial.shared.size(); state < partial.agents.size()) {
        for (Count count = 0; count <= left; ++count) {
            partial.agents[state] = count;
            list(partial, position + 1, left - count);
        }
    } else if (left == 0) {
        index_.emplace(partial, all_.size());
        all_.push_back(partial);
    }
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

ConfigurationGraph::Members ConfigurationGraph::members(const SetPtr& set) const {
    return set ? members(*set) : Members(all_.size(), true);
}

ConfigurationGraph::Members ConfigurationGraph::members(const SetExpr& set) const {
    const std::vector<SetPtr> parts = operands(set);
    Members result(all_.size());
    if (const auto* named = set.as<Named>(); named != nullptr && named->built_in && named->name == "deadlock") {
        for (std::size_t i = 0; i < all_.size(); ++i) result[i] = successors_[i].empty();
    } else if (const auto* closure = set.as<Closure>()) {
        result =
            closed(members(closure->operand), closure->direction == Direction::forward ? successors_ : predecessors_,
                   members(closure->within));
    } else if (const auto* junction = set.as<Junction>()) {
        result.assign(all_.size(), junction->intersection);
        for (const SetPtr& part : parts) {
            const Members next = members(part);
            for (std::size_t i = 0; i < all_.size(); ++i) {
                result[i] = junction->intersection ? result[i] && next[i] : result[i] || next[i];
            }
        }
    } else if (!parts.empty()) {
        result = members(parts.front());
        if (set.as<Not>() != nullptr) result.flip();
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
        return std::ranges::any_of(edges[from], [&](std::size_t to) { return component[to] != component[from]; });
    };
    std::erase_if(parts, [&](const auto& part) { return part.empty() || std::ranges::any_of(part, has_exit); });
    return parts;
}

}  // namespace recount::testing
