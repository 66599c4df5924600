#include "encodings/decide/flow/net.hpp"

#include <map>
#include <set>

#include "model/analysis/literals.hpp"
#include "model/printing.hpp"

namespace recount::smt::flows {
namespace {

using Needs = std::set<Places>;

Places places_of(const Net& net, const ValueIn& test, bool inside) {
    Places places;
    for (std::uint32_t value = 0; value < net.model.domain(test.variable).size; ++value) {
        if (test.allows(ValueId{value}) == inside) places.push_back(net.first_value[test.variable] + value);
    }
    return places;
}

Needs needs_of_atom(const Net& net, const SetExpr& atom, bool inside) {
    Needs needs;
    if (const auto* test = atom.as<ValueIn>()) needs.insert(places_of(net, *test, inside));
    if (const auto* sum = atom.as<Sum>(); sum != nullptr && sum->range.contains(0) != inside) {
        Places places;
        for (const Term& term : sum->terms) places.push_back(term.state);
        needs.insert(places);
    }
    if (const auto* cube = atom.as<Cube>(); cube != nullptr && inside) {
        for (const Bound& bound : cube->bounds) {
            if (bound.range.low > 0) needs.insert(Places{bound.state});
        }
        for (const ValueIn& test : cube->shared) needs.insert(places_of(net, test, true));
    }
    return needs;
}

/// Sets of places in each of which every member of a guard has a token.
Needs needs_of(const Net& net, const SetExpr& guard) {
    const auto join = [](bool intersection, const std::vector<SetPtr>& operands, const auto& needs_of_part) {
        Needs each;
        std::set<Place> some;
        for (const SetPtr& operand : operands) {
            const Needs needs = needs_of_part(operand);
            if (!intersection && needs.empty()) return Needs{};
            intersection ? each.insert(needs.begin(), needs.end())
                         : some.insert(needs.begin()->begin(), needs.begin()->end());
        }
        return intersection ? each : Needs{Places(some.begin(), some.end())};
    };
    return fold_literals<Needs>({&guard}, std::bind_front(needs_of_atom, std::cref(net)), join);
}

void add_write(const Net& net, Write write, const Needs& guard, Transition& transition) {
    const Place first = net.first_value[write.variable];
    const Place end = net.first_value[write.variable + 1];
    const auto is_value = [&](Place place) { return first <= place && place < end; };
    Places old;
    for (Place place = first; place < end; ++place) old.push_back(place);
    for (const Places& need : guard) {
        if (!std::ranges::all_of(need, is_value)) continue;
        std::erase_if(old, [&](Place place) { return !std::ranges::binary_search(need, place); });
    }
    const Place written = first + write.value;
    if (!std::ranges::binary_search(old, written)) transition.changes.push_back({written, {1, 1}});
    for (const Place place : old) {
        if (place != written) {
            transition.changes.push_back({place, {-1, old.size() == 1 ? -1 : 0}});
        } else if (old.size() > 1) {
            transition.changes.push_back({place, {0, 1}});
        }
    }
    std::erase_if(transition.leaves, [&](const Places& places) { return std::ranges::any_of(places, is_value); });
    transition.leaves.push_back({written});
}

Transition as_transition(const Net& net, RuleId id, const Needs& guard) {
    const Rule& rule = net.model.rules[id];
    Transition transition{id};
    for (const auto [state, amount] : rule.effect()) transition.changes.push_back({state, {amount, amount}});
    for (const Term& source : rule.sources()) transition.needs.push_back({source.state});
    for (const Term& target : rule.targets()) transition.leaves.push_back({target.state});
    for (const Places& need : guard) {
        transition.needs.push_back(need);
        // The agents that a broadcast's guard counts may hear it, and move.
        const bool stays = !rule.is_broadcast() || need.empty() || need.front() >= net.model.states.size();
        if (stays) transition.leaves.push_back(need);
    }
    for (const Write write : rule.writes) add_write(net, write, guard, transition);
    return transition;
}

}  // namespace

Net::Net(const Model& source, const Budget& budget)
    : model(source), first_value{model.states.size()}, letters(model.letters.size()) {
    for (const SharedVariable& variable : model.variables) first_value.push_back(places() + variable.domain->size);
    std::map<std::tuple<Weights, Weights, Rule>, std::size_t> known;
    for (const RuleId id : model.rule_ids()) {
        budget.poll();
        const Rule& next = model.rules[id];
        Transition transition = as_transition(*this, id, next.guard ? needs_of(*this, *next.guard) : Needs{});
        if (transition.changes.empty() && !next.is_broadcast()) {
            transition_of.emplace_back();
            continue;
        }
        const Rule label{{}, {}, next.signal, next.letter, next.guard, next.writes};
        const auto [entry, added] = known.try_emplace({next.sources(), next.targets(), label}, transitions.size());
        transition_of.emplace_back(entry->second);
        if (!added) continue;
        if (next.is_broadcast()) letters[next.letter].senders.push_back(transitions.size());
        if (next.is_reception()) letters[next.letter].receptions.push_back(transitions.size());
        transitions.push_back(std::move(transition));
    }
}

std::size_t Net::coordinate(Place place) const {
    if (place < model.states.size()) return place;
    return model.states.size() + (std::ranges::upper_bound(first_value, place) - first_value.begin()) - 1;
}

Count Net::tokens(const Configuration& configuration, Place place) const {
    if (place < model.states.size()) return configuration.agents[place];
    const std::size_t variable = coordinate(place) - model.states.size();
    return first_value[variable] + configuration.shared[variable] == place ? 1 : 0;
}

z3::expr Net::tokens(const Terms& terms, Place place) const {
    if (place < model.states.size()) return terms.agents[place];
    const std::size_t variable = coordinate(place) - model.states.size();
    z3::context& context = terms.context();
    return z3::ite(terms.shared[variable] == static_cast<int>(place - first_value[variable]), context.int_val(1),
                   context.int_val(0));
}

std::string Net::name(Place place) const {
    if (place < model.states.size()) return spell(model, static_cast<StateId>(place));
    const auto [variable, value] = value_at(place);
    return spell(model, variable) + " = " + spell(model, variable, value);
}

std::vector<RuleId> Net::rules_of(const std::set<std::size_t>& chosen) const {
    std::vector<RuleId> rules = model.rule_ids();
    std::erase_if(rules, [&](RuleId rule) { return !transition_of[rule] || !chosen.contains(*transition_of[rule]); });
    return rules;
}

Write Net::value_at(Place place) const {
    const auto variable = static_cast<VariableId>(coordinate(place) - model.states.size());
    return {variable, static_cast<ValueId>(place - first_value[variable])};
}

}  // namespace recount::smt::flows
