#include "checker/rules/subqueries.hpp"

#include <set>

#include "checker/rules/conserved.hpp"

namespace recount::checker {
namespace {

Subquery runs(System& system, Id source, Id target, Id within = System::everything, std::vector<Id> origins = {}) {
    const Id starts = system.all({source, system.pre(target, within)});
    const Id ends = system.all({system.post(source, within), target});
    return {true, source, target, within, starts, ends, std::move(origins)};
}

void add_origins(const System& system, Id id, std::vector<Id>& origins, std::set<Id>& seen) {
    if (!seen.insert(id).second) return;
    const Set& set = system[id];
    if (set.form == Form::post) origins.push_back(set.operands[0]);
    if (!is_junction(set)) return;
    for (const Id operand : set.operands) add_origins(system, operand, origins, seen);
}

Subquery members(const System& system, Id set) {
    Subquery subquery{.target = set, .starts = set, .ends = set};
    std::set<Id> seen;
    add_origins(system, set, subquery.origins, seen);
    return subquery;
}

/// For a Boolean combination of `always eventually` and `eventually always`: sets that no step leaves, and in which the
/// property is settled. In a bounded system, such a set holds just those bottom components that have the property, or
/// that lack it. Otherwise it holds only where some set is out of reach, which decides the property for every run.
class Settled {
public:
    Settled(System& system, bool bounded) : system_(system), bounded_(bounded) {}

    Id where(Literal property) {
        if (!known_.contains(property)) known_[property] = by_form(property);
        return known_[property];
    }

private:
    Id by_form(Literal literal) {
        const Set& property = system_[literal.set];
        if (property.form == Form::negation) return where({property.operands[0], !literal.positive});
        if (is_junction(property)) {
            std::vector<Id> parts;
            for (const Id operand : property.operands) parts.push_back(where({operand, literal.positive}));
            return (property.form == Form::all) == literal.positive ? system_.all(parts) : system_.any(parts);
        }
        const bool recurs = property.form == Form::always_eventually;
        require(recurs || property.form == Form::eventually_always, "the query has no property where it needs one");
        const Id set = property.operands[0];
        if (!bounded_) return system_.out_of_reach(literal.positive ? system_.negation(set) : set);
        // `eventually always B` is the negation of `always eventually !B`.
        const Id never_again = system_.out_of_reach(recurs ? set : system_.negation(set));
        return recurs == literal.positive ? system_.out_of_reach(never_again) : never_again;
    }

    System& system_;
    bool bounded_;
    std::map<Literal, Id> known_;
};

/// The runs that avoid a goal until it is out of reach.
Subquery runs_that_miss(System& system, Id source, Id goal, std::vector<Id> origins = {}) {
    return runs(system, source, system.out_of_reach(goal), system.negation(goal), std::move(origins));
}

Subquery violations_of_tail(System& system, Id source, Id property, bool bounded) {
    Settled settled(system, bounded);
    if (bounded) return runs(system, source, system.out_of_reach(settled.where({property})));
    Subquery some = runs(system, source, settled.where({property, false}));
    some.has_every_witness = false;
    return some;
}

Subquery violations(System& system, Asks asks, Id start, Id property, bool bounded) {
    const Id source = populated(system, asks, start);
    const std::vector<Id>& sets = system[property].operands;
    switch (system[property].form) {
        case Form::always:
            return runs(system, source, system.negation(sets[0]));
        case Form::eventually:
            return runs_that_miss(system, source, sets[0]);
        case Form::leads_to:
            // The sizes of a cut-off are those of the start, which a lead-in may change.
            if (asks == Asks::cutoff && !system.keeps_size)
                return runs(system, source, runs_that_miss(system, sets[0], sets[1]).starts);
            return runs_that_miss(system, system.all({system.post(source), sets[0]}), sets[1], {source});
        case Form::always_eventually:
            return runs(system, source, system.out_of_reach(listed_goal(system, start, sets[0])));
        default:
            return violations_of_tail(system, source, property, bounded);
    }
}

}  // namespace

bool counts_start_without_agents(const Model& model, Asks asks) {
    const auto is_agent_state = [&](std::optional<StateId> end) { return end && *end < agent_states(model); };
    const auto creates_from_nothing = [&](const Rule& rule) {
        return std::ranges::none_of(rule.movers, is_agent_state, &Move::from) &&
               std::ranges::any_of(rule.movers, is_agent_state, &Move::to);
    };
    return asks == Asks::ensures &&
           (agent_states(model) == 0 || std::ranges::any_of(model.rules, creates_from_nothing));
}

Id populated(System& system, Asks asks, Id start) {
    if (counts_start_without_agents(system.model, asks)) return start;
    return system.all({start, system.size_in({1, unbounded})});
}

std::vector<Subquery> subqueries_of(System& system, Asks asks, Id left, Id right, bool bounded) {
    const auto without = [&](Id a, Id b) { return system.all({a, system.negation(b)}); };
    switch (asks) {
        case Asks::reaches:
        case Asks::avoids:
            return {runs(system, left, right)};
        case Asks::subset:
            return {members(system, without(left, right))};
        case Asks::equals:
            return {members(system, system.any({without(left, right), without(right, left)}))};
        case Asks::cutoff:
        case Asks::ensures:
            return {violations(system, asks, left, right, bounded)};
        case Asks::maximum:
            return {runs(system, left, System::everything)};
        case Asks::computes:
            return {runs(system, without(system.inputs(), left), system.lost(false)),
                    runs(system, system.all({system.inputs(), left}), system.lost(true))};
        case Asks::well_specified:
            return {runs(system, system.all({system.inputs(), system.pre(system.lost(false))}), system.lost(true))};
        default:
            return {members(system, left)};
    }
}

}  // namespace recount::checker
