#include "oracle/explicit_search.hpp"

#include <algorithm>

#include "model/analysis/classes.hpp"
#include "model/builtin_sets.hpp"

namespace recount::testing {
namespace {

using Members = ConfigurationGraph::Members;

Members both(Members left, const Members& right) {
    for (std::size_t i = 0; i < left.size(); ++i) left[i] = left[i] && right[i];
    return left;
}

Members others(Members set) {
    set.flip();
    return set;
}

bool has_member(const Members& set) { return std::find(set.begin(), set.end(), true) != set.end(); }

bool touches(const std::vector<std::size_t>& configurations, const Members& set) {
    return std::ranges::any_of(configurations, [&](std::size_t i) { return set[i]; });
}

std::vector<std::size_t> indices_in(const Members& set) {
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < set.size(); ++i) {
        if (set[i]) indices.push_back(i);
    }
    return indices;
}

std::vector<SetPtr> sets_in(const Property& property) {
    std::vector<SetPtr> sets{property.set, property.consequence};
    for (const Property& operand : property.operands) std::ranges::copy(sets_in(operand), std::back_inserter(sets));
    return sets;
}

/// The set of which `empty`, `finite`, `subset` and `equals` ask for members.
SetPtr shown_by(const Query& query) {
    if (!query.right) return query.left;
    const SetPtr only_left = all_of({query.left, negation(query.right)});
    return query.kind == QueryKind::equals ? any_of({only_left, all_of({query.right, negation(query.left)})})
                                           : only_left;
}

/// The X of a query that asks for a member of post*(X), if the size of the witness is that of its start in X.
SetPtr origin_of(const Model& model, const Query& query) {
    if (is_conservative(model) || query.has_initial_set() || query.is_about_protocol()) return nullptr;
    const Subquery subquery = question_of(model, query).subqueries.front();
    return subquery.origins.empty() ? nullptr : subquery.witness_start();
}

SetPtr start_set_of(const Model& model, const Query& query) {
    if (query.is_about_protocol()) return input_cube(model);
    if (query.has_initial_set()) return query.left;
    const SetPtr origin = origin_of(model, query);
    return origin ? origin : shown_by(query);
}

bool counts_without_agents(const Model& model, const Query& query) {
    return query.kind != QueryKind::cutoff && std::ranges::any_of(model.rules, [](const Rule& rule) {
               return rule.as_written().sources().empty() && !rule.as_written().targets().empty();
           });
}

std::optional<std::string> unless(bool fine, const char* words) {
    return fine ? std::nullopt : std::optional<std::string>(words);
}

}  // namespace

std::optional<Property> property_of(const Query& query) {
    if (query.property || query.kind != QueryKind::cutoff) return query.property;
    return Property{query.until ? Property::Kind::eventually : Property::Kind::always_eventually, query.right};
}

Focus focus_of(const Model& model, const Query& query) {
    Focus focus{start_set_of(model, query), query.property ? sets_in(*query.property) : std::vector<SetPtr>{}};
    focus.sets.insert(focus.sets.end(), {query.left, query.right});
    return focus;
}

Members ExplicitSearch::starts(const Query& query, Belief belief) const {
    Members found = both(members(start_set_of(model_, query), belief), of_the_size());
    if (size_ == 0 && property_of(query) && !counts_without_agents(model_, query)) found.assign(found.size(), false);
    return found;
}

Members ExplicitSearch::doubtful(const std::vector<SetPtr>& sets) const {
    Members known = members(nullptr);
    for (const SetPtr& set : sets) {
        if (set && set->has_closure)
            known = both(known, others(both(members(set, Belief::possible), others(members(set)))));
    }
    return others(known);
}

std::vector<ExplicitSearch::Component> ExplicitSearch::known_components(const Members& starts,
                                                                        const Property& property) const {
    std::vector<Component> parts = bottom_components(starts);
    const Members doubts = doubtful(sets_in(property));
    std::erase_if(parts, [&](const Component& part) { return touches(part, doubts); });
    return parts;
}

bool ExplicitSearch::has_tail(const Property& property, const Component& component) const {
    const auto has = [&](const Property& operand) { return has_tail(operand, component); };
    switch (property.kind) {
        case Property::Kind::always_eventually:
            return touches(component, members(property.set));
        case Property::Kind::eventually_always:
            return !touches(component, others(members(property.set)));
        case Property::Kind::negation:
            return !has(property.operands.at(0));
        case Property::Kind::all:
            return std::ranges::all_of(property.operands, has);
        case Property::Kind::any:
            return std::ranges::any_of(property.operands, has);
        default:
            throw std::logic_error("this is no property of the tail of a run");
    }
}

bool ExplicitSearch::forces(const Property& property, const Component& part, bool wanted) const {
    if (property.kind == Property::Kind::negation) return forces(property.operands.at(0), part, !wanted);
    if (property.operands.empty()) return !touches(part, members(wanted ? negation(property.set) : property.set));
    const auto is_forced = [&](const Property& operand) { return forces(operand, part, wanted); };
    return (property.kind == Property::Kind::all) == wanted ? std::ranges::all_of(property.operands, is_forced)
                                                            : std::ranges::any_of(property.operands, is_forced);
}

bool ExplicitSearch::can_violate(const Members& starts, const Property& property) const {
    const auto can_miss = [&](const Members& from, const SetPtr& set) {
        const Members goal = members(set, Belief::possible);
        return std::ranges::any_of(bottom_components(from, goal),
                                   [&](const Component& part) { return !touches(part, goal); });
    };
    switch (property.kind) {
        case Property::Kind::always:
            return has_member(both(reached_from(starts), members(negation(property.set))));
        case Property::Kind::eventually:
            return can_miss(starts, property.set);
        case Property::Kind::leads_to:
            return can_miss(both(reached_from(starts), members(property.set)), property.consequence);
        default:
            return std::ranges::any_of(known_components(starts, property), [&](const Component& part) {
                return growth_ == Growth::bounded ? !has_tail(property, part) : forces(property, part, false);
            });
    }
}

bool ExplicitSearch::may_violate(const std::vector<std::size_t>& path, std::size_t first,
                                 const Property& property) const {
    const Members end = only(configurations()[path.back()]);
    const auto misses = [&](std::size_t from, const Members& goal) {
        return !touches({path.begin() + static_cast<std::ptrdiff_t>(from), path.end()}, goal) &&
               !has_member(both(reached_from(end), goal));
    };
    switch (property.kind) {
        case Property::Kind::always:
            return !members(property.set)[path.back()];
        case Property::Kind::eventually:
            return misses(0, members(property.set));
        case Property::Kind::leads_to:
            return members(property.set, Belief::possible)[path[first]] && misses(first, members(property.consequence));
        default:
            if (growth_ == Growth::unknown || property.kind == Property::Kind::always_eventually)
                return forces(property, indices_in(reached_from(end)), false);
            return std::ranges::none_of(known_components(end, property),
                                        [&](const Component& part) { return has_tail(property, part); });
    }
}

bool ExplicitSearch::may_be_left_waiting(const Configuration& at, const Property& leads_to) const {
    const Members reached = reached_from(only(at));
    return members(leads_to.set, Belief::possible)[index_of(at)] && !members(leads_to.consequence)[index_of(at)] &&
           (!is_explored(reached) || has_member(both(reached, doubtful({leads_to.consequence}))) ||
            can_violate(only(at), {Property::Kind::eventually, leads_to.consequence}));
}

bool ExplicitSearch::is_input(const Configuration& configuration) const {
    const Protocol& protocol = model_.protocol.value();
    Count in_inputs = 0;
    for (const StateId state : std::set(protocol.inputs.begin(), protocol.inputs.end()))
        in_inputs += configuration.agents[state];
    const auto is_initial = [&](StateId id) {
        return model_.counter(id).is_parameter || configuration.agents[id] == model_.counter(id).initial;
    };
    return size_ >= protocol.min_size && in_inputs == size_ && model_.size_of(configuration) == size_ &&
           std::ranges::all_of(model_.counter_ids(), is_initial) &&
           std::ranges::equal(configuration.shared, model_.variables, {}, {}, &SharedVariable::initial);
}

std::set<bool> ExplicitSearch::dissent(const Configuration& from, bool output) const {
    const auto disagrees = [&](std::size_t i) {
        if (model_.size_of(configurations()[i]) == 0) return true;
        return std::ranges::any_of(model_.states.ids(), [&](StateId state) {
            return !model_.is_counter(state) && configurations()[i].agents[state] > 0 &&
                   (std::ranges::count(model_.protocol->accepting, state) > 0) != output;
        });
    };
    std::set<bool> found;
    for (const Component& part : bottom_components(only(from))) found.insert(std::ranges::any_of(part, disagrees));
    return found;
}

bool ExplicitSearch::is_bad_input(const Query& query, std::size_t index) const {
    const Configuration& input = configurations()[index];
    if (!is_input(input) || doubtful({query.left})[index]) return false;
    const auto can_lose = [&](bool output) { return dissent(input, output).contains(true); };
    return query.left ? can_lose(members(query.left)[index]) : can_lose(false) && can_lose(true);
}

bool ExplicitSearch::has_witness(const Query& query) const {
    if (query.is_about_protocol()) {
        return std::ranges::any_of(indices_in(of_the_size()), [&](std::size_t i) { return is_bad_input(query, i); });
    }
    if (const auto property = property_of(query)) return can_violate(starts(query), *property);
    if (query.has_initial_set()) return has_member(both(reached_from(starts(query)), members(query.right)));
    if (!origin_of(model_, query)) return has_member(starts(query));
    return has_member(both(reached_from(starts(query)), members(shown_by(query))));
}

bool ExplicitSearch::has_start(const Query& query) const { return has_member(starts(query)); }

bool ExplicitSearch::is_conclusive(const Query& query) const {
    if (is_conservative(model_)) return true;
    const Focus focus = focus_of(model_, query);
    const Members first = starts(query, Belief::possible);
    if ((!has_all_starts() && !has_all_of(focus.starts)) || first != starts(query)) return false;
    const bool has_runs = query.has_initial_set() || query.is_about_protocol();
    if (!has_runs && !origin_of(model_, query)) return true;
    const Members reached = reached_from(first);
    return is_explored(reached) &&
           !has_member(both(reached, doubtful(has_runs ? focus.sets : std::vector{shown_by(query)})));
}

std::optional<Count> ExplicitSearch::maximum(const Query& query) const {
    std::optional<Count> largest;
    for (const std::size_t i : indices_in(reached_from(starts(query))))
        largest = std::max(largest.value_or(0), weighted_sum(query.objective, configurations()[i]));
    return largest;
}

bool ExplicitSearch::grows(const Query& query) const {
    constexpr std::size_t most_tries = 40;
    Members from = starts(query);
    for (std::size_t i = 0; query.is_about_protocol() && i < from.size(); ++i) from[i] = is_input(configurations()[i]);
    const Members reached = reached_from(from);
    if (is_explored(reached)) return false;
    const std::vector<std::size_t> all = indices_in(reached);
    for (std::size_t i = 0; i < all.size(); i += 1 + all.size() / most_tries) {
        if (can_pump(model_, configurations()[all[i]])) return true;
    }
    return false;
}

std::optional<std::string> ExplicitSearch::protocol_fault(const Query& query, const Run& run) const {
    const std::size_t start = index_of(run.start);
    if (!is_input(run.start)) return "it does not start from an input";
    if (doubtful({query.left})[start]) return std::nullopt;
    if (is_explored(reached_from(only(run.start))) && !is_bad_input(query, start))
        return "it does not start from a bad input";
    const bool wanted = !query.left || members(query.left)[start];
    return unless(!dissent(run.end, wanted).contains(false), "the right consensus is still within reach at its end");
}

std::optional<std::string> ExplicitSearch::fault(const Query& query, const Witness& witness) const {
    const Run& run = witness.run;
    const auto visited = visited_by(model_, run);
    if (!visited) return "it is no run";
    if (query.is_about_protocol()) return protocol_fault(query, run);
    std::vector<std::size_t> path;
    for (const Configuration& configuration : *visited) path.push_back(index_of(configuration));
    std::size_t first = 0;
    for (std::size_t i = 0; witness.lead_in && i < witness.lead_in->steps; ++i) first += run.steps.at(i).times;
    if (!query.has_initial_set()) {
        if (first + 1 != path.size()) return "it has steps that are not its lead-in";
        return unless(members(shown_by(query), Belief::possible)[path.back()], "it does not end in the set");
    }
    if (!starts(query, Belief::possible)[path.front()]) return "it does not start in the initial set";
    const std::optional<Property> property = property_of(query);
    if (query.kind == QueryKind::cutoff && property->kind == Property::Kind::leads_to && !is_conservative(model_))
        return unless(may_be_left_waiting(run.end, *property),
                      "it does not end where the goal is due and may be missed");
    if (property) return unless(may_violate(path, first, *property), "it does not violate the property");
    return unless(members(query.right, Belief::possible)[path.back()], "it does not end in the target");
}

}  // namespace recount::testing
