#include "checker/kernel/system.hpp"

#include <set>

namespace recount::checker {
namespace {

/// Whether the keys of the items ascend, and stay below `limit`.
template <class Item, class Key = std::identity>
bool ascend(const std::vector<Item>& items, std::size_t limit, Key key = {}) {
    return std::ranges::adjacent_find(items, std::greater_equal{}, key) == items.end() &&
           (items.empty() || std::invoke(key, items.back()) < limit);
}

bool has_fitting_operands(const Set& set) {
    switch (set.form) {
        case Form::all:
        case Form::any:
        case Form::cube:
            return true;
        case Form::post:
        case Form::pre:
        case Form::leads_to:
            return set.operands.size() == 2;
        case Form::negation:
        case Form::always:
        case Form::eventually:
        case Form::always_eventually:
        case Form::eventually_always:
            return set.operands.size() == 1;
        default:
            return set.operands.empty();
    }
}

Interval raised(Interval range, Wide by) { return {moved(range.low, by), moved(range.high, by)}; }

}  // namespace

System::System(const Certificate& certificate) : model(certificate.model), letters_(model.letters.size()) {
    require(model.counters.size() <= model.states.size(), "there are more counters than counts");
    for (const Interval range : model.counters) {
        require(0 <= range.low && range.low <= range.high && range.low < unbounded,
                "the range of a counter in the inputs is empty, or is no range of counts");
    }
    if (model.protocol) admit(*model.protocol);
    for (const Variable& variable : model.variables) {
        require(variable.initial < variable.size && (variable.names.empty() || variable.names.size() == variable.size),
                "a variable does not fit its values");
    }
    for (const Rule& rule : model.rules) admit(rule);
    for (Letter& letter : letters_) {
        std::ranges::sort(letter.receptions);
        for (const Move& reception : letter.receptions) {
            const StateId state = *reception.from;
            const bool may_stay = std::ranges::binary_search(letter.receptions, Move{state, state});
            if (!may_stay && (letter.forced.empty() || letter.forced.back() != state)) letter.forced.push_back(state);
        }
    }
    all({});  // This gets the Id `everything`.
    for (const Set& set : certificate.sets) listed_.push_back(import(set));
    for (const Rule& rule : model.rules) {
        const Id guard = listed(rule.guard);
        require(!traits(guard).has_closure, "a guard has a post* or pre*");
        require(rule.signal != Signal::reception || guard == everything, "a reception has a guard");
    }
}

void System::admit(const Protocol& protocol) const {
    const auto is_state = [&](StateId state) { return state < agent_states(model); };
    require(std::ranges::all_of(protocol.inputs, is_state), "an input state is out of range");
    require(std::ranges::all_of(protocol.accepting, is_state), "an accepting state is out of range");
    require(0 <= protocol.least_size && protocol.least_size < unbounded, "the least size of an input is no count");
}

void System::admit(const Rule& rule) {
    const auto is_in_range = [&](std::optional<StateId> end) { return !end || *end < model.states.size(); };
    require(!rule.movers.empty(), "a rule has no mover");
    for (const auto& [from, to, count] : rule.movers) {
        require(is_in_range(from) && is_in_range(to) && count > 0 && count < unbounded, "a mover is out of range");
        require(!from || !to || std::max(*from, *to) < agent_states(model),
                "a mover goes between a counter and another count");
        keeps_size = keeps_size && from.has_value() == to.has_value();
    }
    require(ascend(rule.writes, model.variables.size(), &Write::variable), "writes are out of order or range");
    for (const auto [variable, value] : rule.writes)
        require(value < model.variables[variable].size, "a rule writes a value that is out of range");
    if (rule.signal == Signal::none) return;
    require(rule.letter < letters_.size(), "a letter is out of range");

    if (rule.signal != Signal::reception) return;
    const Move& receiver = rule.movers[0];
    require(rule.writes.empty() && rule.movers.size() == 1 && receiver.count == 1 && receiver.from,
            "a reception does more than move one agent");
    letters_[rule.letter].receptions.push_back(receiver);
}

Id System::listed(Id position) const {
    require(position < listed_.size(), "a set is used before it is listed");
    return listed_[position];
}

const Rule& System::firing_rule(Id position) const {
    require(position < model.rules.size() && model.rules[position].signal != Signal::reception,
            "a step is not by a rule that can fire");
    return model.rules[position];
}

const Protocol& System::protocol() const {
    require(model.protocol.has_value(), "the model is not a protocol");
    return *model.protocol;
}

std::vector<Literal> System::parts_of(Literal literal, bool conjunction) const {
    std::vector<Literal> parts;
    std::set<Literal> seen;
    for (std::vector<Literal> open{literal}; !open.empty();) {
        const auto [id, positive] = open.back();
        open.pop_back();
        const Set& set = *sets_[id];
        if (!seen.insert({id, positive}).second) continue;
        if (set.form == Form::negation) {
            open.push_back({set.operands[0], !positive});
        } else if (set.form == (conjunction == positive ? Form::all : Form::any)) {
            for (const Id operand : set.operands) open.push_back({operand, positive});
        } else {
            parts.push_back({id, positive});
        }
    }
    std::ranges::reverse(parts);
    return parts;
}

Id System::add(Set set) {
    if (is_junction(set) && set.operands.size() == 1) return set.operands[0];
    if (const auto known = ids_.find(set); known != ids_.end()) return known->second;
    const Traits traits = traits_of(set);
    if (traits.depth > deepest_set) throw Beyond("sets are nested more than 10000 deep");
    const auto entry = ids_.emplace(std::move(set), static_cast<Id>(sets_.size())).first;
    sets_.push_back(&entry->first);
    traits_.push_back(traits);
    return entry->second;
}

Traits System::traits_of(const Set& set) const {
    constexpr Count large = 1000;
    const Count constant = set.range.bounded() ? set.range.high : set.range.low;
    const auto in_cubes = [&](Id operand) { return traits_[operand].in_cubes; };
    Traits traits;
    traits.has_closure = is_closure(set);
    traits.has_linear =
        set.modulus != 0 || std::ranges::any_of(set.terms, [](Term term) { return term.coefficient < 0; });
    traits.has_large = set.terms.size() > 1 && constant > large;
    traits.in_cubes = set.form == Form::cube ||
                      (set.form == Form::all && std::ranges::any_of(set.operands, in_cubes)) ||
                      (set.form == Form::any && std::ranges::all_of(set.operands, in_cubes));
    for (const Id operand : set.operands) {
        traits.depth = std::max(traits.depth, traits_[operand].depth + 1);
        traits.has_closure |= traits_[operand].has_closure;
        traits.has_linear |= traits_[operand].has_linear;
        traits.has_large |= traits_[operand].has_large;
    }
    return traits;
}

Id System::import(Set set) {
    for (Id& operand : set.operands) operand = listed(operand);
    require(has_fitting_operands(set), "a set has the wrong number of operands");
    require(ascend(set.bounds, model.states.size(), &Bound::state), "the bounds of a set are out of order or range");
    require(ascend(set.terms, model.states.size(), &Term::state), "the terms of a set are out of order or range");
    require(set.modulus >= 0 && set.modulus < unbounded, "a modulus is negative or infinite");
    require(set.form != Form::values ||
                (set.variable < model.variables.size() && ascend(set.values, model.variables[set.variable].size)),
            "the values of a set are out of order or range");
    for (const Id operand : set.operands)
        require(set.form != Form::cube || sets_[operand]->form == Form::values, "a cube holds more than values");
    switch (set.form) {
        case Form::deadlock:
            return deadlock();
        case Form::inputs:
            return inputs();
        case Form::accepted:
            return all({inputs(), out_of_reach(lost(true))});
        case Form::rejected:
            return all({inputs(), out_of_reach(lost(false))});
        default:
            return add(std::move(set));
    }
}

std::vector<Term> System::first_counts(std::size_t number) {
    std::vector<Term> terms;
    for (Id state = 0; state < number; ++state) terms.push_back({StateId{state}});
    return terms;
}

Id System::inputs() {
    Set cube{Form::cube};
    std::vector<Term> agents;
    for (const StateId state : std::set(protocol().inputs.begin(), protocol().inputs.end())) {
        cube.bounds.push_back({state, any_count});
        agents.push_back({state});
    }
    for (auto id = static_cast<Id>(agent_states(model)); const Interval range : model.counters)
        cube.bounds.push_back({StateId{id++}, range});
    for (Id variable = 0; variable < model.variables.size(); ++variable) {
        const ValueId initial = model.variables[variable].initial;
        cube.operands.push_back(add({.form = Form::values, .variable = VariableId{variable}, .values = {initial}}));
    }
    return all({add(cube), sum(agents, {protocol().least_size, unbounded})});
}

Id System::lost(bool output) {
    const std::set accepting(protocol().accepting.begin(), protocol().accepting.end());
    std::vector<Term> dissenters = first_counts(agent_states(model));
    std::erase_if(dissenters, [&](Term term) { return accepting.contains(term.state) == output; });
    const Id dissent = sum(dissenters, {1, unbounded});
    const Id no_consensus = keeps_size ? dissent : any({dissent, size_in({0, 0})});
    const Id stable = out_of_reach(no_consensus);
    return out_of_reach(stable);
}

/// A guard speaks of the other agents. This says the same of all agents, given that the movers are there.
Id System::with_movers(Id guard, const Movers& movers, std::map<Id, Id>& known) {
    if (known.contains(guard)) return known[guard];
    Set set = *sets_[guard];
    if (set.form == Form::sum) return known[guard] = sum_with_movers(std::move(set), movers);
    for (Id& operand : set.operands) operand = with_movers(operand, movers, known);
    if (set.form == Form::cube) {
        for (const auto& [state, count] : movers) {
            auto bound = std::ranges::lower_bound(set.bounds, state, {}, &Bound::state);
            if (bound == set.bounds.end() || bound->state != state) bound = set.bounds.insert(bound, {state});
            bound->range = raised(bound->range, count);
        }
    }
    return known[guard] = add(std::move(set));
}

Id System::sum_with_movers(Set sum, const Movers& movers) {
    Wide rise = 0;
    for (const auto [state, factor] : sum.terms) {
        if (movers.contains(state)) rise = finite(rise + Wide{factor} * movers.at(state));
    }
    if (sum.modulus == 0) {
        sum.range = raised(sum.range, rise);
        return add(std::move(sum));
    }
    // Of the remainders that are accepted, those that the rise takes beyond the modulus come round again.
    const Interval accepted{std::max<Count>(sum.range.low, 0), std::min(sum.range.high, sum.modulus - 1)};
    sum.range = raised(accepted, remainder_of(rise, sum.modulus));
    const Id ahead = add(sum);
    sum.range = raised(sum.range, -sum.modulus);
    return any({ahead, add(sum)});
}

// Each state is empty, or none of the rules whose first mover leaves it can fire.
Id System::deadlock() {
    std::map<std::optional<StateId>, std::vector<Id>> enabled;
    for (const Rule& rule : model.rules) {
        if (rule.signal == Signal::reception) continue;
        Movers movers;
        for (const Move& move : rule.movers) {
            if (move.from) movers[*move.from] = moved(movers[*move.from], move.count);
        }
        std::map<Id, Id> known;
        std::vector<Id> needs{with_movers(listed(rule.guard), movers, known)};
        for (const auto& [state, count] : movers) {
            if (state != rule.movers[0].from || count > 1) needs.push_back(sum({{state}}, {count, unbounded}));
        }
        enabled[rule.movers[0].from].push_back(all(needs));
    }
    std::vector<Id> stuck;
    for (const auto& [state, ways] : enabled) {
        const Id vacant = state ? sum({{*state}}, {0, 0}) : any({});
        const bool can_always_fire = std::ranges::count(ways, everything) > 0;
        stuck.push_back(can_always_fire ? vacant : any({vacant, negation(any(ways))}));
    }
    return all(stuck);
}

}  // namespace recount::checker
