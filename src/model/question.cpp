// From a start that reaches finitely many configurations, the system is a finite Markov chain. A run ends up in a
// bottom component and visits all of it. A property of the tail of a run therefore fails exactly if some reachable
// configuration cannot reach any bottom component that has the property.

#include "model/question.hpp"

#include <cassert>
#include <set>

#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"
#include "model/builtin_sets.hpp"

namespace recount {
namespace {

SetPtr without(SetPtr left, SetPtr right) { return all_of({std::move(left), negation(std::move(right))}); }
SetPtr out_of_reach(SetPtr set) { return negation(pre_star(std::move(set))); }

/// A set that no step leaves, and that holds just those bottom components that have the property, or that lack it.
SetPtr settled_in(const Property& property, bool wanted) {
    using Kind = Property::Kind;
    if (property.kind == Kind::negation) return settled_in(property.operands.front(), !wanted);
    if (property.kind == Kind::all || property.kind == Kind::any) {
        std::vector<SetPtr> parts;
        for (const Property& operand : property.operands) parts.push_back(settled_in(operand, wanted));
        return (property.kind == Kind::all) == wanted ? all_of(std::move(parts)) : any_of(std::move(parts));
    }
    const bool recurs = property.kind == Kind::always_eventually;
    const SetPtr never = out_of_reach(recurs ? property.set : negation(property.set));
    return recurs == wanted ? out_of_reach(never) : never;
}

/// The configurations from which every run has the property, or lacks it, however the system may grow.
SetPtr decided_in(const Property& property, bool wanted) {
    using Kind = Property::Kind;
    if (property.kind == Kind::negation) return decided_in(property.operands.front(), !wanted);
    if (property.kind != Kind::all && property.kind != Kind::any)
        return out_of_reach(wanted ? negation(property.set) : property.set);
    std::vector<SetPtr> parts;
    for (const Property& operand : property.operands) parts.push_back(decided_in(operand, wanted));
    return (property.kind == Kind::all) == wanted ? all_of(std::move(parts)) : any_of(std::move(parts));
}

Subquery missing(const SetPtr& source, const SetPtr& goal) {
    return runs_between(source, out_of_reach(goal), negation(goal));
}

Subquery violations(const SetPtr& source, const Property& property, bool bounded) {
    switch (property.kind) {
        case Property::Kind::always:
            return runs_between(source, negation(property.set));
        case Property::Kind::eventually:
            return missing(source, property.set);
        case Property::Kind::leads_to: {
            Subquery subquery = missing(all_of({post_star(source), property.set}), property.consequence);
            subquery.origins = {source};
            return subquery;
        }
        case Property::Kind::always_eventually:
            return runs_between(source, out_of_reach(property.set));
        default:
            return runs_between(source,
                                bounded ? out_of_reach(settled_in(property, true)) : decided_in(property, false));
    }
}

Question property_question(const Model& model, const Query& query, bool bounded) {
    const SetPtr source = counted_starts(model, query);
    Subquery subquery = violations(source, asked_property(query), bounded);
    if (query.kind != QueryKind::cutoff) return {Goal::emptiness, {subquery}};
    // A cut-off is about the sizes of the start, which a lead-in may change.
    const Property property = asked_property(query);
    if (property.kind == Property::Kind::leads_to && !is_conservative(model)) {
        subquery = runs_between(source, missing(property.set, property.consequence).starts);
    }
    return {Goal::sizes, {subquery}, source};
}

Question protocol_question(const Model& model, const Query& query) {
    const ProtocolSets sets = protocol_sets(model);
    const auto losing = [&](SetPtr source, std::size_t output) {
        Subquery subquery = runs_between(std::move(source), sets.lost.at(output));
        subquery.sequel = sets.open.at(1 - output);
        return subquery;
    };
    if (query.kind == QueryKind::computes) {
        return {Goal::emptiness,
                {losing(without(sets.inputs, query.left), 0), losing(all_of({sets.inputs, query.left}), 1)}};
    }
    // An input is neither accepted nor rejected if it can lose both outputs. The run shows how it loses 1.
    return {Goal::emptiness, {losing(all_of({sets.inputs, pre_star(sets.lost[0])}), 1)}};
}

void add_origins(const SetExpr& set, std::vector<SetPtr>& origins, std::set<const SetExpr*>& seen) {
    if (!set.has_closure || !seen.insert(&set).second) return;
    if (const auto* closure = set.as<Closure>()) {
        if (closure->direction == Direction::forward) origins.push_back(closure->operand);
    } else if (set.as<Not>() == nullptr) {
        for (const SetPtr& operand : operands(set)) add_origins(*operand, origins, seen);
    }
}

Question emptiness_of(const SetPtr& set) {
    Subquery subquery = members_of(set);
    std::set<const SetExpr*> seen;
    add_origins(*set, subquery.origins, seen);
    return {Goal::emptiness, {subquery}};
}

/// Whether staying in the set only asks that some states stay empty.
bool only_vacates(const SetPtr& within) {
    const auto* negated = within->as<Not>();
    return negated != nullptr && std::ranges::all_of(disjuncts(negated->operand), [](const SetPtr& part) {
               const auto* sum = part->as<Sum>();
               return sum != nullptr && sum->range == Interval{1, unbounded};
           });
}

/// Whether some post* or pre* in the set has a linear condition inside.
bool closes_linear(const SetPtr& set) {
    std::set<const SetExpr*> seen;
    for (std::vector<SetPtr> open{set}; !open.empty();) {
        const SetPtr part = std::move(open.back());
        open.pop_back();
        if (!part->has_linear || !part->has_closure || !seen.insert(part.get()).second) continue;
        if (part->as<Closure>() != nullptr) return true;
        std::ranges::copy(operands(*part), std::back_inserter(open));
    }
    return false;
}

}  // namespace

SetPtr Subquery::reached_part() const {
    for (const SetPtr& part : origins.size() == 1 ? conjuncts(first_set()) : std::vector<SetPtr>{}) {
        if (const Closure* closure = as_post_star(*part); closure != nullptr && closure->operand == origins.front())
            return part;
    }
    return nullptr;
}

SetPtr Subquery::witness_start() const {
    return origins.empty() ? first_set() : reached_part() ? origins.front() : nullptr;
}

Subquery runs_between(SetPtr source, SetPtr target, SetPtr within) {
    SetPtr starts = all_of({source, pre_star(target, within)});
    SetPtr ends = all_of({post_star(source, within), target});
    return {true, std::move(source), std::move(target), std::move(within), std::move(starts), std::move(ends)};
}

Subquery members_of(const SetPtr& set) { return {false, constant_set(true), set, {}, set, set}; }

Run own_run(const Model& model, const Witness& witness) {
    assert(!witness.lead_in || witness.lead_in->steps <= witness.run.steps.size());
    Run run = witness.run;
    const auto first = run.steps.begin() + static_cast<std::ptrdiff_t>(witness.lead_in ? witness.lead_in->steps : 0);
    for (auto step = run.steps.begin(); step != first; ++step) apply(model, *step, run.start);
    run.steps.erase(run.steps.begin(), first);
    return run;
}

Property asked_property(const Query& query) {
    return query.property.value_or(
        Property{query.until ? Property::Kind::eventually : Property::Kind::always_eventually, query.right});
}

// A start without agents counts only where agents can arrive out of nothing, or where there is no state for them.
SetPtr counted_starts(const Model& model, const Query& query) {
    const auto lets_arrive = [](const Rule& rule) {
        return !rule.from && rule.as_written().sources().empty() && !rule.as_written().targets().empty();
    };
    const bool counts_empty =
        query.kind != QueryKind::cutoff && (model.agent_states() == 0 || std::ranges::any_of(model.rules, lets_arrive));
    return counts_empty ? query.left : all_of({query.left, size_in(model, {1, unbounded})});
}

bool needs_boundedness(const Model& model, const Query& query) {
    const bool has_property = query.kind == QueryKind::ensures || query.kind == QueryKind::cutoff;
    return (query.is_about_protocol() || (has_property && asked_property(query).kind != Property::Kind::always)) &&
           !is_conservative(model);
}

Question question_of(const Model& model, const Query& query, bool bounded) {
    const SetPtr& left = query.left;
    const SetPtr& right = query.right;
    switch (query.kind) {
        case QueryKind::reaches:
        case QueryKind::avoids:
            return {Goal::emptiness, {runs_between(left, right)}};
        case QueryKind::empty:
            return emptiness_of(left);
        case QueryKind::finite:
            return {Goal::finiteness, {members_of(left)}};
        case QueryKind::subset:
            return emptiness_of(without(left, right));
        case QueryKind::equals:
            return emptiness_of(any_of({without(left, right), without(right, left)}));
        case QueryKind::cutoff:
        case QueryKind::ensures:
            return property_question(model, query, bounded);
        case QueryKind::maximum:
            return {Goal::maximum, {runs_between(left, constant_set(true))}, {}, query.objective};
        default:
            return protocol_question(model, query);
    }
}

Question narrowed(const Question& question, const SetPtr& start, const SetPtr& end) {
    const auto both = [](const SetPtr& set, const SetPtr& more) {
        return conjuncts(more).empty() ? set : all_of({set, more});
    };
    Question narrow;
    for (const Subquery& subquery : question.subqueries) {
        narrow.subqueries.push_back(
            subquery.moves ? runs_between(both(subquery.source, start), both(subquery.target, end), subquery.within)
                           : members_of(both(both(subquery.target, start), end)));
        narrow.subqueries.back().origins = subquery.origins;
    }
    return narrow;
}

Subquery with_sizes(const Model& model, const Subquery& subquery, Interval sizes) {
    std::vector<SetPtr> parts{subquery.first_set(), size_in(model, sizes)};
    std::vector<SetPtr> origins = subquery.origins;
    if (!origins.empty() && !is_conservative(model)) {
        origins = {all_of({origins.front(), parts.back()})};
        parts = conjuncts(subquery.first_set());
        std::ranges::replace(parts, subquery.reached_part(), post_star(origins.front()));
    }
    Subquery narrow =
        subquery.moves ? runs_between(all_of(parts), subquery.target, subquery.within) : members_of(all_of(parts));
    narrow.origins = std::move(origins);
    return narrow;
}

Question attaining(const Question& question, Count value) {
    assert(value != unbounded);
    return narrowed(question, constant_set(true), make_set(Sum{question.objective, {value, unbounded}}));
}

bool is_settled_by_run(const Question& question, const Answer& answer) {
    return answer.witness && question.goal == Goal::emptiness &&
           question.subqueries.at(answer.witness->subquery).is_plain();
}

bool holds(QueryKind kind, const Answer& answer) {
    if (kind == QueryKind::finite) return answer.finite;
    if (kind == QueryKind::cutoff) return cutoff_of(answer).positive;
    if (kind == QueryKind::maximum) return answer.maximum.value_or(unbounded) != unbounded;
    return answer.empty != (kind == QueryKind::reaches);
}

bool is_decidable(const Model& model, const Question& question) {
    const bool copyable = is_copyable(model);
    const bool conservative = is_conservative(model);
    return std::ranges::all_of(question.subqueries, [&](const Subquery& subquery) {
        // A cut-off is computed for every size of its population, however few of them the runs can have.
        const SetPtr& first = question.population ? question.population : subquery.first_set();
        if (conservative && most_agents(model, *first) != unbounded) return true;
        const bool emptiness = question.goal == Goal::emptiness;
        if (!subquery.ends->has_closure) return emptiness || !subquery.ends->has_linear;
        // A linear condition is only ever met with a closure that is complete, and is never computed from.
        if (closes_linear(subquery.target) || (subquery.within && subquery.within->has_linear) ||
            (subquery.origins.empty() && closes_linear(subquery.source)))
            return false;
        const bool both = subquery.source->has_linear && subquery.target->has_linear;
        if (both || (!emptiness && (subquery.source->has_linear || subquery.target->has_linear))) return false;
        if (copyable) return !subquery.within || only_vacates(subquery.within);
        return subquery.moves && emptiness && !subquery.source->has_closure && is_upward_closed(subquery.target) &&
               is_monotone(model);
    });
}

// Sizes that the initial set lacks are neither good nor bad. The cut-off is positive if the largest sizes are good.
Cutoff cutoff_of(const Answer& answer) {
    Cutoff cutoff{true, 1, answer.sizes, {}};
    for (const Interval gap : complement(answer.sizes)) {
        const Sizes good = restricted(answer.population, gap);
        cutoff.good_sizes.insert(cutoff.good_sizes.end(), good.begin(), good.end());
    }
    if (answer.sizes.empty()) return cutoff;
    const Interval last = answer.sizes.back();
    const Count last_good = cutoff.good_sizes.empty() ? 0 : cutoff.good_sizes.back().high;
    cutoff.positive = last_good > last.high;
    cutoff.value =
        cutoff.positive ? checked_add(last.high, 1) : restricted(answer.sizes, {last_good + 1, unbounded}).front().low;
    return cutoff;
}

}  // namespace recount
