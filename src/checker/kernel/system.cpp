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
    const std::size_t count = set.operands.size();
    if (set.form == Form::all || set.form == Form::any || set.form == Form::cube) return true;
    if (set.form == Form::post || set.form == Form::pre || set.form == Form::leads_to) return count == 2;
    return count == (set.form == Form::negation || set.form >= Form::always ? 1 : 0);
}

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
        for (const auto& [from, to] : letter.receptions) {
            const bool may_stay = std::ranges::binary_search(letter.receptions, std::pair(from, from));
            if (!may_stay && (letter.forced.empty() || letter.forced.back() != from)) letter.forced.push_back(from);
        }
    }
    all({});
    for (const Set& set : certificate.sets) listed_.push_back(import(set));
    for (const Rule& rule : model.rules) {
        const Id guard = listed(rule.guard);
        require(!traits(guard).has_closure, "a guard has a post* or pre*");
        require(rule.signal != Signal::reception || guard == everything, "a reception has a guard");
    }
}

void System::admit(const Protocol& protocol) const {
    const auto is_state = [&](Id state) { return state < agent_states(model); };
    require(std::ranges::all_of(protocol.inputs, is_state), "an input state is out of range");
    require(std::ranges::all_of(protocol.accepting, is_state), "an accepting state is out of range");
    require(0 <= protocol.least_size && protocol.least_size < unbounded, "the least size of an input is no count");
}

void System::admit(const Rule& rule) {
    require(!rule.movers.empty(), "a rule has no mover");
    for (const auto& [from, to, count] : rule.movers) {
        // Adding 1 makes `outside` 0.
        require(std::max(from + 1, to + 1) <= model.states.size() && count > 0 && count < unbounded,
                "a mover is out of range");
        require(from == outside || to == outside || std::max(from, to) < agent_states(model),
                "a mover goes between a counter and another count");
        keeps_size = keeps_size && (from == outside) == (to == outside);
    }
    require(ascend(rule.writes, model.variables.size(), &Write::variable), "writes are out of order or range");
    for (const auto [variable, value] : rule.writes)
        require(value < model.variables[variable].size, "a rule writes a value that is out of range");
    if (rule.signal == Signal::none) return;
    require(rule.letter < letters_.size(), "a letter is out of range");

    if (rule.signal != Signal::reception) return;
    require(
        rule.writes.empty() && rule.movers.size() == 1 && rule.movers[0].count == 1 && rule.movers[0].from != outside,
        "a reception does more than move one agent");
    letters_[rule.letter].receptions.emplace_back(rule.movers[0].from, rule.movers[0].to);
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

Id System::add(Set set) {
    const bool junction = set.form == Form::all || set.form == Form::any;
    if (junction && set.operands.size() == 1) return set.operands[0];
    const auto [entry, is_new] = ids_.try_emplace(std::move(set), static_cast<Id>(sets_.size()));
    if (!is_new) return entry->second;

    constexpr Count large = 1000;
    const Set& added = entry->first;
    const Count constant = added.range.high == unbounded ? added.range.low : added.range.high;
    const auto in_cubes = [&](Id operand) { return traits_[operand].in_cubes; };
    Traits traits{1, added.form == Form::post || added.form == Form::pre,
                  added.modulus != 0 || std::ranges::any_of(added.terms, [](Term t) { return t.coefficient < 0; }),
                  added.terms.size() > 1 && constant > large,
                  added.form == Form::cube ||
                      (added.form == Form::all && std::ranges::any_of(added.operands, in_cubes)) ||
                      (added.form == Form::any && std::ranges::all_of(added.operands, in_cubes))};
    for (const Id operand : added.operands) {
        traits.depth = std::max(traits.depth, traits_[operand].depth + 1);
        traits.has_closure |= traits_[operand].has_closure;
        traits.has_linear |= traits_[operand].has_linear;
        traits.has_large |= traits_[operand].has_large;
    }
    if (traits.depth > deepest_set) throw Beyond("sets are nested more than 10000 deep");
    sets_.push_back(&added);
    traits_.push_back(traits);
    return entry->second;
}

Id System::import(Set set) {
    for (Id& operand : set.operands) operand = listed(operand);
    require(has_fitting_operands(set), "a set has the wrong number of operands");
    require(ascend(set.bounds, model.states.size(), &Bound::state), "the bounds of a set are out of order or range");
    require(ascend(set.terms, model.states.size(), &Term::state), "the terms of a set are out of order or range");
    require(set.modulus >= 0, "a modulus is negative");
    require(set.form != Form::values ||
                (set.variable < model.variables.size() && ascend(set.values, model.variables[set.variable].size)),
            "the values of a set are out of order or range");
    for (const Id operand : set.operands)
        require(set.form != Form::cube || sets_[operand]->form == Form::values, "a cube holds more than values");
    if (set.form == Form::deadlock) return deadlock();
    if (set.form == Form::inputs) return inputs();
    if (set.form != Form::accepted && set.form != Form::rejected) return add(std::move(set));
    return all({inputs(), negation(pre(lost(set.form == Form::accepted)))});
}

std::vector<Term> System::first_counts(std::size_t number) {
    std::vector<Term> terms;
    for (Id state = 0; state < number; ++state) terms.push_back({state});
    return terms;
}

Id System::inputs() {
    Set cube{Form::cube};
    std::vector<Term> terms;
    for (const Id state : std::set(protocol().inputs.begin(), protocol().inputs.end())) {
        cube.bounds.push_back({state, {0, unbounded}});
        terms.push_back({state});
    }
    for (auto id = static_cast<Id>(agent_states(model)); const Interval range : model.counters)
        cube.bounds.push_back({id++, range});
    for (Id variable = 0; variable < model.variables.size(); ++variable) {
        const Id initial = model.variables[variable].initial;
        cube.operands.push_back(add({.form = Form::values, .variable = variable, .values = {initial}}));
    }
    return all({add(cube), sum(terms, {protocol().least_size, unbounded})});
}

Id System::lost(bool output) {
    const std::set accepting(protocol().accepting.begin(), protocol().accepting.end());
    std::vector<Term> dissent = first_counts(agent_states(model));
    std::erase_if(dissent, [&](Term term) { return accepting.contains(term.state) == output; });
    const Id others = sum(dissent, {1, unbounded});
    return negation(pre(negation(pre(keeps_size ? others : any({others, size_in({0, 0})})))));
}

/// A guard speaks of the other agents. This says the same of all agents, given that the movers are there.
Id System::with_movers(Id guard, const std::map<Id, Count>& movers, std::map<Id, Id>& known) {
    if (known.contains(guard)) return known[guard];
    Set set = *sets_[guard];
    const auto raised = [](Interval range, Wide by) { return Interval{moved(range.low, by), moved(range.high, by)}; };
    for (Id& operand : set.operands) operand = with_movers(operand, movers, known);
    Wide rise = 0;
    for (const auto [state, factor] : set.terms)
        rise = finite(rise + (movers.contains(state) ? Wide{factor} * movers.at(state) : 0));
    for (const auto& [state, count] : movers) {
        if (set.form != Form::cube) break;
        auto bound = std::ranges::lower_bound(set.bounds, state, {}, &Bound::state);
        if (bound == set.bounds.end() || bound->state != state) bound = set.bounds.insert(bound, {state});
        bound->range = raised(bound->range, count);
    }
    // Of the remainders that are accepted, those that the rise takes beyond the modulus come round again.
    if (set.modulus != 0) set.range = {std::max<Count>(set.range.low, 0), std::min(set.range.high, set.modulus - 1)};
    set.range = raised(set.range, set.modulus == 0 ? rise : (rise % set.modulus + set.modulus) % set.modulus);
    const Id ahead = add(set);
    set.range = raised(set.range, -set.modulus);
    return known[guard] = set.modulus == 0 ? ahead : any({ahead, add(set)});
}

// Each state is empty, or none of the rules whose first mover leaves it can fire.
Id System::deadlock() {
    std::map<Id, std::vector<Id>> enabled;
    for (const Rule& rule : model.rules) {
        if (rule.signal == Signal::reception) continue;
        std::map<Id, Count> movers;
        for (const Move& move : rule.movers) movers[move.from] = moved(movers[move.from], move.count);
        movers.erase(outside);
        std::map<Id, Id> known;
        std::vector<Id> needs{with_movers(listed(rule.guard), movers, known)};
        for (const auto& [state, count] : movers)
            if (state != rule.movers[0].from || count > 1) needs.push_back(sum({{state}}, {count, unbounded}));
        enabled[rule.movers[0].from].push_back(all(needs));
    }
    std::vector<Id> stuck;
    for (const auto& [state, ways] : enabled) {
        const Id vacant = state == outside ? any({}) : sum({{state}}, {0, 0});
        stuck.push_back(std::ranges::count(ways, everything) > 0 ? vacant : any({vacant, negation(any(ways))}));
    }
    return all(stuck);
}

}  // namespace recount::checker
