// Capping forgets how counts are tied. From busy = held it reaches "2 or more busy, 1 held", and from there anything.
// So the classes in which such an equation cannot be true are cut away. No real run enters them.
//
// The equations are guessed from small sizes, for each value of the shared variables. They and the set are then shown
// invariant together: each step from a member of the set that meets the equations must keep them true. What fails that
// test is dropped, as in Karr's analysis (Acta Informatica, 1976), and the set grows again.

#include "engine/capped/reach.hpp"

#include "engine/capped/cuts.hpp"

namespace recount::engine {
namespace {

/// What an equation about the end of a step says about its beginning. Where the agents of a state have a choice of
/// receptions, the number of those who take each further one is an unknown, numbered like the rule after all states.
Equation before_step(const Model& model, const Rule& rule, const std::vector<RuleId>& receptions, const Box& hull,
                     const Equation& after) {
    const auto weight_of = [&](StateId state) { return coefficient_of(after.terms, state); };
    const Weights movers = rule.sources();
    const std::vector<StateId> forced =
        rule.signal == Signal::reliable ? forced_states(model, receptions) : std::vector<StateId>{};
    std::vector<Term> terms = after.terms;
    std::map<StateId, StateId> usual_end;
    for (const RuleId id : receptions) {
        const Rule& heard = model.rules[id];
        if (hull.agents[heard.from].high <= coefficient_of(movers, heard.from)) continue;
        const bool must_move = std::ranges::binary_search(forced, heard.from);
        const auto [usual, is_first] = usual_end.try_emplace(heard.from, must_move ? heard.to : heard.from);
        if (is_first) terms.push_back({heard.from, weight_of(usual->second) - weight_of(heard.from)});
        terms.push_back(
            {static_cast<StateId>(model.states.size() + id), weight_of(heard.to) - weight_of(usual->second)});
    }
    Equation before{collected(std::move(terms))};
    before.value =
        checked_add(after.value, dot_product(before.terms, movers) - dot_product(after.terms, rule.targets()));
    return before;
}

}  // namespace

CappedReach::CappedReach(Workspace& workspace, const sets::Caps& caps, SetPtr start, Guess guess)
    : workspace_(workspace),
      layout_(workspace.layout()),
      model_(layout_.model()),
      caps_(caps),
      start_(std::move(start)),
      first_(workspace.evaluator().conditions().bound(*start_, true, layout_.constant(true))),
      guess_(std::move(guess)),
      set_(layout_.constant(false)) {
    settle(false);
}

void CappedReach::keep_equations() {
    if (!has_equations_) settle(true);
}

void CappedReach::settle(bool with_equations) {
    do {
        find_cuts();
        std::vector<CountingSet> excluded;
        for (const auto& [values, cuts] : cuts_) {
            for (const Cut& cut : cuts) excluded.push_back(cut.set);
        }
        const CountingSet allowed = ~combined(layout_, std::move(excluded), false);
        SetDiagrams& conditions = workspace_.evaluator().conditions();
        set_ = capped_closure(conditions, caps_, Direction::forward, set_ | first_, allowed);
        steps_ = CappedSteps(conditions, set_, Direction::forward).whole;
        const auto stays_inside = [&](const Event& step) { return is_subset(step(set_), set_); };
        has_equations_ = with_equations ||
                         (!allowed.full() && !(is_subset(first_, set_) && std::ranges::all_of(steps_, stays_inside)));
    } while (has_equations_ && drop_unproved());
}

CountingSet CappedReach::case_set(const std::vector<ValueId>& values) const {
    std::vector<std::pair<Level, sets::Range>> ranges;
    for (const VariableId variable : guess_.variables)
        ranges.emplace_back(layout_.level(variable), layout_.range_of(variable, values[variable]));
    std::ranges::sort(ranges);
    return sets::box(layout_.store(), ranges);
}

// A count that stays below its cap is followed exactly, so an equation between such counts would cut nothing.
void CappedReach::find_cuts() {
    const std::optional<Box> hull = set_.empty() ? std::nullopt : std::optional(layout_.hull(set_));
    std::vector<bool> is_large;
    for (const StateId state : model_.states.ids()) {
        const Count most = std::max(guess_.most_agents[state], hull ? hull->agents[state].high : 0);
        is_large.push_back(most >= caps_.at(layout_.level(state)));
    }
    cuts_.clear();
    for (const auto& [values, space] : guess_.cases) {
        for (const Equation& equation : circuits(space.equations, is_large, workspace_.budget())) {
            for (const bool below : {true, false})
                cuts_[values].push_back({equation, cut_by(layout_, caps_, equation, below) & case_set(values)});
        }
    }
}

bool CappedReach::keep_only(const std::vector<ValueId>& values, const std::function<Equation(const Equation&)>& image,
                            std::vector<Equation> known, const CountingSet& where) {
    const Box hull = layout_.hull(where);
    for (const StateId state : model_.states.ids()) {
        if (hull.agents[state].low == hull.agents[state].high) known.push_back({{{state, 1}}, hull.agents[state].low});
    }
    const auto [entry, is_new] = guess_.cases.try_emplace(values, model_.states.size());
    std::vector<Equation>& equations = entry->second.equations;
    const std::size_t before = equations.size();
    equations = surviving(equations, image, known, model_.states.size() + model_.rules.size(), workspace_.budget());
    return is_new || equations.size() < before;
}

bool CappedReach::drop_unproved_at_start() {
    std::vector<Equation> known;
    for (const SetPtr& part : conjuncts(start_)) {
        const auto add = [&](const auto& sum) {
            if (sum.range.low == sum.range.high) known.push_back({sum.terms, sum.range.low});
        };
        if (const auto* sum = part->as<Sum>()) add(*sum);
        if (const auto* sum = part->as<Linear>(); sum != nullptr && sum->modulus == 0) add(*sum);
    }
    bool dropped = false;
    for (CountingSet rest = first_; !rest.empty() && guess_.cases.size() <= tuning::guess_cases;) {
        const Cube some = layout_.cube_of(last_path(rest, layout_.dimensions()));
        std::vector<ValueId> values(guess_.variables.size());
        for (const ValueIn& test : some.shared) {
            if (!values.empty()) values[test.variable] = test.values.front();
        }
        dropped = keep_only(values, std::identity{}, known, rest & case_set(values)) || dropped;
        rest = rest - case_set(values);
    }
    return dropped;
}

bool CappedReach::drop_unproved_after(const Rule& rule, std::vector<ValueId> values, const CountingSet& enabled) {
    std::vector<Equation> known = guess_.cases.at(values).equations;
    for (const auto [variable, value] : rule.writes) {
        if (!values.empty()) values[variable] = value;
    }
    const Box hull = layout_.hull(enabled);
    const std::vector<RuleId> heard = rule.is_broadcast() ? receptions_[rule.letter] : std::vector<RuleId>{};
    const auto image = [&](const Equation& after) { return before_step(model_, rule, heard, hull, after); };
    return keep_only(values, image, std::move(known), enabled);
}

bool CappedReach::drop_unproved() {
    const auto has_too_many_cases = [&] { return guess_.cases.size() > tuning::guess_cases; };
    bool dropped = drop_unproved_at_start();
    for (auto step = steps_.begin(); step != steps_.end() && !has_too_many_cases(); ++step) {
        const CountingSet enabled = set_ & step->before.reversed()(step->before(set_));
        for (const auto& [values, space] : guess_.cases) {
            const CountingSet part = enabled & case_set(values);
            if (!part.empty()) dropped = drop_unproved_after(model_.rules[step->kind.rule], values, part) || dropped;
        }
    }
    if (!has_too_many_cases()) return dropped;
    guess_ = {{}, {{{}, AffineHull(model_.states.size())}}, guess_.most_agents};
    drop_unproved();
    return true;
}

ReachInvariant CappedReach::copied(NodeCopier& copier) const {
    ReachInvariant invariant{start_, copier.node_of(set_)};
    if (!has_equations_) return invariant;
    for (const auto& [values, space] : guess_.cases) {
        ReachInvariant::Case& each = invariant.cases.emplace_back();
        each = {copier.node_of(case_set(values)), space.equations};
        if (!cuts_.contains(values)) continue;
        for (const auto& [equation, set] : cuts_.at(values)) each.cuts.push_back({copier.node_of(set), equation});
    }
    return invariant;
}

}  // namespace recount::engine
