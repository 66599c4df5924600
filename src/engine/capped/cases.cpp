// The equations are guessed from small sizes, and then tested for all: each step from a configuration that meets those
// of its case must end in one that does. What fails the test is dropped, as in Karr's analysis (Acta Informatica,
// 1976). The test knows of a set only which counts are constant in it.

#include "engine/capped/cases.hpp"

#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// What an equation about the end of a step says about its beginning. Where the agents of a state have a choice of
/// receptions, the number of those who take each further one is an unknown, numbered like the rule after all states.
Equation before_step(const Model& model, const Rule& rule, const std::vector<RuleId>& receptions, const Box& hull,
                     const Equation& after) {
    const auto weight_of = [&](std::optional<StateId> state) {
        return state ? coefficient_of(after.terms, *state) : 0;
    };
    const Weights movers = rule.sources();
    const std::vector<StateId> forced =
        rule.signal == Signal::reliable ? forced_states(model, receptions) : std::vector<StateId>{};
    std::vector<Term> terms = after.terms;
    std::map<StateId, std::optional<StateId>> usual_end;
    for (const RuleId id : receptions) {
        const Rule& heard = model.rules[id];
        const StateId from = *heard.from;
        if (hull.agents[from].high <= coefficient_of(movers, from)) continue;
        const bool must_move = std::ranges::binary_search(forced, from);
        const auto [usual, is_first] = usual_end.try_emplace(from, must_move ? heard.to : heard.from);
        if (is_first) terms.push_back({from, weight_of(usual->second) - weight_of(from)});
        terms.push_back(
            {static_cast<StateId>(model.states.size() + id), weight_of(heard.to) - weight_of(usual->second)});
    }
    Equation before{collected(std::move(terms))};
    before.value =
        checked_add(after.value, dot_product(before.terms, movers) - dot_product(after.terms, rule.targets()));
    return before;
}

std::vector<Equation> stated_equations(const SetPtr& set) {
    std::vector<Equation> stated;
    const auto add = [&](const auto& sum) {
        if (sum.range.low == sum.range.high) stated.push_back({sum.terms, sum.range.low});
    };
    for (const SetPtr& part : conjuncts(set)) {
        if (const auto* sum = part->as<Sum>()) add(*sum);
        if (const auto* sum = part->as<Linear>(); sum != nullptr && sum->modulus == 0) add(*sum);
    }
    return stated;
}

}  // namespace

Cases::Cases(SetDiagrams& conditions, const Samples& samples, bool by_states, const Budget& budget)
    : conditions_(conditions) {
    std::ranges::copy_if(layout_.order(), std::back_inserter(splits_), [&](Coordinate each) {
        return each.shared || (by_states && samples.most_agents[each.id] == 1);
    });
    const auto add = [&](const Configuration& sample) {
        if (are_too_many()) return;
        Key key;
        for (const auto [shared, id] : splits_) key.push_back(shared ? Count{sample.shared[id]} : sample.agents[id]);
        hulls_.try_emplace(key, model_.states.size()).first->second.add(sample.agents, budget);
    };
    for (samples.each(budget, add); are_too_many(); samples.each(budget, add)) coarsen();
}

bool Cases::are_too_many() const { return hulls_.size() > tuning::most_cases; }

void Cases::coarsen() {
    if (std::erase_if(splits_, [](Coordinate each) { return !each.shared; }) == 0) splits_.clear();
    hulls_.clear();
}

CountingSet Cases::set_of(const Key& key) const {
    std::vector<std::pair<Level, sets::Range>> ranges;
    for (std::size_t i = 0; i < key.size(); ++i) {
        const auto [shared, id] = splits_[i];
        if (shared)
            ranges.emplace_back(layout_.level(VariableId{id}),
                                layout_.range_of(VariableId{id}, static_cast<ValueId>(key[i])));
        if (!shared) ranges.emplace_back(layout_.level(StateId{id}), key[i] == 0 ? sets::Range{0, 0} : sets::Range{1});
    }
    return sets::box(layout_.store(), ranges);
}

void Cases::each_case_of(CountingSet set, const std::function<void(const Key&)>& visit) {
    while (!set.empty() && !are_too_many()) {
        const sets::Box some = last_path(set, layout_.dimensions());
        Key key;
        for (const auto [shared, id] : splits_) {
            const Count value = some[(shared ? layout_.level(VariableId{id}) : layout_.level(StateId{id})) / 2].low;
            key.push_back(shared ? value : std::min<Count>(value, 1));
        }
        visit(key);
        set = set - set_of(key);
    }
}

bool Cases::keep_only(const Key& key, const Image& image, std::vector<Equation> known, const Box& hull,
                      const Budget& budget) {
    for (const StateId state : model_.states.ids()) {
        if (hull.agents[state].low == hull.agents[state].high) known.push_back({{{state, 1}}, hull.agents[state].low});
    }
    const auto [entry, is_new] = hulls_.try_emplace(key, model_.states.size());
    std::vector<Equation>& equations = entry->second.equations;
    const std::size_t before = equations.size();
    equations = surviving(equations, image, known, model_.states.size() + model_.rules.size(), budget);
    return is_new || equations.size() < before;
}

bool Cases::drop_unproved_by(const Event& step, const Event& back, const CountingSet& set, const Budget& budget) {
    const Rule& rule = model_.rules[step.kind.rule];
    const std::vector<RuleId> heard = rule.is_broadcast() ? receptions_[rule.letter] : std::vector<RuleId>{};
    bool dropped = false;
    for (const auto& [from, space] : hulls_) {
        const CountingSet part = set & set_of(from);
        each_case_of(step(part), [&, &space = space](const Key& to) {
            const Box hull = layout_.hull(part & back(set_of(to)));
            const auto image = [&](const Equation& after) { return before_step(model_, rule, heard, hull, after); };
            dropped = keep_only(to, image, space.equations, hull, budget) || dropped;
        });
    }
    return dropped;
}

bool Cases::drop_unproved(const SetPtr& start, const CountingSet& first, const CountingSet& set, const Budget& budget) {
    bool dropped = false;
    each_case_of(first, [&](const Key& key) {
        const Box hull = layout_.hull(first & set_of(key));
        dropped = keep_only(key, std::identity{}, stated_equations(start), hull, budget) || dropped;
    });
    // The set may have members that only earlier rounds reached. They too need a case, if only one that nothing meets.
    each_case_of(set,
                 [&](const Key& key) { dropped = hulls_.try_emplace(key, model_.states.size()).second || dropped; });
    const CappedSteps steps(conditions_, set, Direction::forward);
    const CappedSteps back(conditions_, set, Direction::backward);
    for (std::size_t i = 0; i < steps.whole.size(); ++i)
        dropped = drop_unproved_by(steps.whole[i], back.whole[i], set, budget) || dropped;
    if (are_too_many()) coarsen();
    return dropped;
}

}  // namespace recount::engine
