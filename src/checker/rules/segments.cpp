#include "checker/rules/segments.hpp"

#include "checker/kernel/guards.hpp"

namespace recount::checker {

Segments::Segments(const System& system, FormulaBuilder& builder, const RunFacts& facts, const Poll& poll)
    : system_(system),
      model_(system.model),
      builder_(builder),
      facts_(facts),
      poll_(poll),
      guards_(system, builder),
      start_{SymbolicConfiguration(system, builder), std::nullopt},
      can_fire_(model_.rules.size(), true) {
    for (Id position = 0; position < model_.rules.size(); ++position) note_writes(position, model_.rules[position]);
}

// A write takes the token from the old value, and gives it to the new one.
void Segments::note_writes(Id position, const Rule& rule) {
    for (const Write write : rule.writes) {
        const std::vector<ValueId> old_values = values_before(system_, rule, write.variable, poll_);
        if (old_values.empty()) can_fire_[position] = false;
        const Interval taken{old_values.size() == 1 ? 1 : 0, 1};
        std::map<ValueId, Interval> amounts{{write.value, {1, 1}}};
        for (const ValueId old : old_values)
            amounts[old] = {amounts[old].low - taken.high, amounts[old].high - taken.low};
        for (const auto& [value, amount] : amounts)
            value_changes_[{write.variable, value}].push_back({position, amount});
    }
}

Point Segments::new_point() {
    Point point{SymbolicConfiguration(system_, builder_), std::nullopt};
    point.first_firings = builder_.new_naturals(model_.rules.size());
    std::vector<LinearTerm> change(model_.states.size());
    for (Id rule = 0; rule < model_.rules.size(); ++rule) {
        for (const auto& [state, amount] : effect_of(model_.rules[rule]))
            change[state].add(point.firings(rule), amount);
    }
    for (Id position = 0; position < model_.states.size(); ++position) {
        const StateId state{position};
        builder_.assume(
            builder_.equal(point.configuration.count(state), start_.configuration.count(state) + change[state]));
    }
    return point;
}

LinearTerm Segments::steps_until(const Point& point) const {
    LinearTerm steps;
    for (Id rule = 0; rule < model_.rules.size(); ++rule) {
        if (model_.rules[rule].signal != Signal::reception) steps.add(point.firings(rule));
    }
    return steps;
}

Condition Segments::single_step(const Point& earlier, const Point& later) {
    const Condition between = segment(earlier, later, earlier);
    return builder_.all({between, builder_.at_most(steps_until(later) - steps_until(earlier), 1)});
}

Condition Segments::segment(const Point& earlier, const Point& later, const Point& last_firing) {
    Firings firings;
    std::vector<Condition> conditions;
    for (Id rule = 0; rule < model_.rules.size(); ++rule) {
        poll_();
        const LinearTerm& times = firings.emplace_back(later.firings(rule) - earlier.firings(rule));
        conditions.push_back(builder_.at_least(times, 0));
        const Condition allowed = can_fire_[rule] ? guards_.passed_between(model_.rules[rule], earlier.configuration,
                                                                           last_firing.configuration)
                                                  : FormulaBuilder::falsity;
        conditions.push_back(builder_.any({builder_.at_most(times, 0), allowed}));
    }
    conditions.push_back(values_follow(earlier, later, firings));
    conditions.push_back(letters_are_sent(firings));
    for (const RunFacts::CheckedTrap& trap : facts_.traps)
        conditions.push_back(trap_is_kept(trap, earlier, later, firings));
    return builder_.all(std::move(conditions));
}

Condition Segments::values_follow(const Point& earlier, const Point& later, const Firings& firings) {
    std::vector<Condition> conditions;
    for (Id variable = 0; variable < model_.variables.size(); ++variable) {
        for (Id value = 0; value < model_.variables[variable].size; ++value) {
            const Write place{VariableId{variable}, ValueId{value}};
            LinearTerm least;
            LinearTerm most;
            for (const auto& [rule, amount] : value_changes_[place]) {
                least.add(firings[rule], amount.low);
                most.add(firings[rule], amount.high);
            }
            const LinearTerm change = later.configuration.has_value(place.variable, place.value) -
                                      earlier.configuration.has_value(place.variable, place.value);
            conditions.push_back(builder_.at_least(change, least));
            conditions.push_back(builder_.at_most(change, most));
        }
    }
    return builder_.all(std::move(conditions));
}

Condition Segments::letters_are_sent(const Firings& firings) {
    std::vector<LinearTerm> sent(model_.letters.size());
    std::vector<std::map<StateId, LinearTerm>> heard_in(model_.letters.size());
    for (Id position = 0; position < model_.rules.size(); ++position) {
        const Rule& rule = model_.rules[position];
        if (rule.signal == Signal::reception) {
            heard_in[rule.letter][*rule.movers[0].from].add(firings[position]);
        } else if (rule.signal != Signal::none) {
            sent[rule.letter].add(firings[position]);
        }
    }
    std::vector<Condition> conditions;
    for (Id letter = 0; letter < model_.letters.size(); ++letter) {
        LinearTerm heard;
        for (const auto& [state, times] : heard_in[letter]) heard.add(times);
        const Condition is_sent = builder_.at_least(sent[letter], 1);
        conditions.push_back(builder_.any({is_sent, builder_.at_most(heard, 0)}));
    }
    for (const auto& [letter, listeners, most] : facts_.hearing_bounds) {
        LinearTerm heard;
        for (const StateId state : listeners) heard.add(heard_in[letter][state]);
        conditions.push_back(builder_.at_most(heard, LinearTerm().add(sent[letter], most)));
    }
    return builder_.all(std::move(conditions));
}

// The trap is marked afterwards, or an excused rule has fired; or else it was not marked, and has not been filled.
Condition Segments::trap_is_kept(const RunFacts::CheckedTrap& checked, const Point& earlier, const Point& later,
                                 const Firings& firings) {
    const Trap& trap = *checked.trap;
    const auto tokens_at = [&](const Point& point) {
        LinearTerm tokens;
        for (const StateId state : trap.states) tokens.add(point.configuration.count(state));
        for (const auto [variable, value] : trap.values) tokens.add(point.configuration.has_value(variable, value));
        return tokens;
    };
    const auto firings_of = [&](const std::vector<RuleId>& rules) {
        LinearTerm times;
        for (const RuleId rule : rules) times.add(firings[rule]);
        return times;
    };
    const bool is_trap = trap.direction == Direction::forward;
    const Condition kept = builder_.at_least(tokens_at(is_trap ? later : earlier) + firings_of(trap.excused), 1);
    const Condition untouched = builder_.at_most(tokens_at(is_trap ? earlier : later) + firings_of(checked.filling), 0);
    return builder_.any({kept, untouched});
}

}  // namespace recount::checker
