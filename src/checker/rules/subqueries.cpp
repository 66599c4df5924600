// If a start reaches finitely many configurations, the system is a finite Markov chain. With probability 1 a run ends
// up in a bottom component and visits all of it. A property of the tail of a run therefore fails exactly if a
// configuration can be reached from which no bottom component with the property can. This is the one argument that the
// checker takes as given.

#include "checker/rules/subqueries.hpp"

#include <set>

#include "checker/rules/conserved.hpp"

namespace recount::checker {
namespace {

Id out_of_reach(System& system, Id set) { return system.negation(system.pre(set)); }

Subquery runs(System& system, Id source, Id target, Id within = System::everything, std::vector<Id> origins = {}) {
    const Id starts = system.all({source, system.pre(target, within)});
    const Id ends = system.all({system.post(source, within), target});
    return {true, source, target, within, starts, ends, std::move(origins)};
}

void add_origins(const System& system, Id id, std::vector<Id>& origins, std::set<Id>& seen) {
    if (!seen.insert(id).second) return;
    const Set& set = system[id];
    if (set.form == Form::post) origins.push_back(set.operands[0]);
    if (set.form != Form::all && set.form != Form::any) return;
    for (const Id operand : set.operands) add_origins(system, operand, origins, seen);
}

Subquery members(const System& system, Id set) {
    Subquery subquery{.target = set, .starts = set, .ends = set};
    std::set<Id> seen;
    add_origins(system, set, subquery.origins, seen);
    return subquery;
}

using Settled = std::map<std::pair<Id, bool>, Id>;

/// A set that no step leaves, and that holds just those bottom components that have the property, or that lack it.
/// If the chain may be infinite, it holds only where a set is out of reach, which decides the property for every run.
Id settled(System& system, Id id, bool wanted, bool finite, Settled& known) {
    if (known.contains({id, wanted})) return known[{id, wanted}];
    const Set& property = system[id];
    if (property.form == Form::negation) return settled(system, property.operands[0], !wanted, finite, known);
    if (property.form == Form::all || property.form == Form::any) {
        std::vector<Id> parts;
        for (const Id operand : property.operands) parts.push_back(settled(system, operand, wanted, finite, known));
        return known[{id, wanted}] = (property.form == Form::all) == wanted ? system.all(parts) : system.any(parts);
    }
    const bool recurs = property.form == Form::always_eventually;
    require(recurs || property.form == Form::eventually_always, "the query has no property where it needs one");
    const Id never = out_of_reach(
        system, (finite ? recurs : !wanted) ? property.operands[0] : system.negation(property.operands[0]));
    return finite && recurs == wanted ? out_of_reach(system, never) : never;
}

Subquery violations(System& system, Asks asks, Id start, Id id, bool finite) {
    const Id source = populated(system, asks, start);
    const std::vector<Id>& sets = system[id].operands;
    switch (system[id].form) {
        case Form::always:
            return runs(system, source, system.negation(sets[0]));
        case Form::eventually:
            return runs(system, source, out_of_reach(system, sets[0]), system.negation(sets[0]));
        case Form::leads_to:
            // The sizes of a cut-off are those of the start.
            if (asks == Asks::cutoff && !system.keeps_size)
                return runs(system, source,
                            runs(system, sets[0], out_of_reach(system, sets[1]), system.negation(sets[1])).starts);
            return runs(system, system.all({system.post(source), sets[0]}), out_of_reach(system, sets[1]),
                        system.negation(sets[1]), {source});
        case Form::always_eventually:
            return runs(system, source, out_of_reach(system, listed_goal(system, start, sets[0])));
        default:
            Settled known;
            const Id decided = settled(system, id, finite, finite, known);
            return runs(system, source, finite ? out_of_reach(system, decided) : decided);
    }
}

}  // namespace

bool counts_start_without_agents(const Model& model, Asks asks) {
    const auto is_agent_state = [&](Id state) { return state < agent_states(model); };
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

std::vector<Subquery> subqueries_of(System& system, Asks asks, Id left, Id right, bool finite) {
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
            return {violations(system, asks, left, right, finite)};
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
