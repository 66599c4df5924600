#include "engine/methods/shortcut.hpp"

#include <algorithm>
#include <ranges>

#include "model/analysis/classes.hpp"
#include "model/analysis/cover.hpp"

namespace recount::engine {
namespace {

std::optional<Box> copyable_box(const Model& model, const SetExpr& set) {
    std::optional<std::vector<Box>> boxes = as_boxes(model, set, 1);
    const auto copyable = [](Interval range) { return range.high == 0 || !range.bounded(); };
    if (!boxes || boxes->size() != 1 || !std::ranges::all_of(boxes->front().agents, copyable)) return std::nullopt;
    return std::move(boxes->front());
}

Cover cover_from(const Model& model, Box box, const std::vector<bool>& alive, const std::vector<RuleId>& rules,
                 Direction direction) {
    for (std::size_t state = 0; state < alive.size(); ++state) {
        if (!alive[state]) box.agents[state] = {};
    }
    return cover(model, rules, box, direction);
}

Move move_of(const Rule& rule, Direction direction) {
    return direction == Direction::forward ? Move{rule.from, rule.to} : Move{rule.to, rule.from};
}

/// The other agent that a discovery needs: where it is before the step, and where after.
std::optional<Move> helper_of(const Model& model, const Discovery& found, Direction direction) {
    const Rule& rule = model.rules[found.rule];
    if (found.heard) return move_of(rule, direction);
    if (const auto seen = observed_state(rule)) return Move{*seen, *seen};
    return std::nullopt;
}

/// A run from `origin` that ends with at least `demand` in each state. It is planned from its end: whoever
/// is needed in a state comes from where that state was discovered. A helper that ends where an agent is needed anyway
/// serves as that agent; any other helper is a surplus.
/// Going backward, its steps and its end are those of a run into `origin` that begins so.
Run supply(const Model& model, const Box& origin, const std::vector<Discovery>& discoveries, std::vector<Count> demand,
           Direction direction) {
    Run run;
    for (const Discovery& found : std::views::reverse(discoveries)) {
        const Count count = std::exchange(demand[found.state], 0);
        if (count == 0) continue;
        if (const auto helper = helper_of(model, found, direction)) {
            demand[helper->to] = std::max<Count>(demand[helper->to] - 1, 0);
            demand[helper->from] = checked_add(demand[helper->from], 1);
        }
        const Rule& taken = model.rules[found.heard.value_or(found.rule)];
        const StateId from = move_of(taken, direction).from;
        demand[from] = checked_add(demand[from], count);
        run.steps.push_back(found.heard ? Step{found.rule, 1, {{taken.from, taken.to, count}}}
                                        : Step{found.rule, count, {}});
    }
    for (std::size_t s = 0; s < demand.size(); ++s) demand[s] = std::max(demand[s], origin.agents[s].low);
    run.end = run.start = {std::move(demand)};
    if (direction == Direction::backward) return run;
    std::ranges::reverse(run.steps);
    for (const Step& step : run.steps) apply(model, step, run.end);
    return run;
}

}  // namespace

std::optional<Shortcut> Shortcut::of(const Model& model, const Subquery& subquery, const Budget& budget) {
    if (!subquery.moves || subquery.within ||
        !(is_in_class(model, ModelKind::rbn) || is_in_class(model, ModelKind::io)))
        return std::nullopt;
    std::optional<Box> source = copyable_box(model, *subquery.source);
    std::optional<Box> target = source ? copyable_box(model, *subquery.target) : std::nullopt;
    if (!source || !target) return std::nullopt;
    return Shortcut(model, std::move(*source), std::move(*target), budget);
}

Shortcut::Shortcut(const Model& model, Box source, Box target, const Budget& budget)
    : model_(&model),
      source_(std::move(source)),
      target_(std::move(target)),
      rules_(model.rule_ids()),
      alive_(model.states.size(), true) {
    while (reachable() && (dropped_.size() < 2 || !dropped_.back().empty())) {
        budget.poll();
        const bool forward = dropped_.size() % 2 == 0;
        const Cover reach = cover_from(model, forward ? source_ : target_, alive_, rules_,
                                       forward ? Direction::forward : Direction::backward);
        std::vector<StateId>& dropped = dropped_.emplace_back();
        for (const StateId state : model.states.ids()) {
            if (alive_[state] && !reach.occupied[state]) dropped.push_back(state);
        }
        alive_ = reach.occupied;
        std::erase_if(rules_, [&](RuleId id) { return !alive_[model.rules[id].from] || !alive_[model.rules[id].to]; });
    }
}

bool Shortcut::survives(const Box& box) const {
    return std::ranges::all_of(model_->states.ids(), [&](StateId s) { return alive_[s] || box.agents[s].low == 0; });
}

bool Shortcut::reachable() const { return survives(source_) && survives(target_); }

// The run fills the surviving states from the source, then drains them into the target. Both halves must meet in one
// configuration, which they do once it has an agent for every helper that would otherwise be a surplus.
Run Shortcut::run() const {
    const auto filling = cover_from(*model_, source_, alive_, rules_, Direction::forward).discoveries;
    const auto draining = cover_from(*model_, target_, alive_, rules_, Direction::backward).discoveries;
    std::vector<Count> middle;
    for (const Interval range : target_.agents) middle.push_back(range.low);
    if (draining.empty()) return supply(*model_, source_, filling, middle, Direction::forward);

    for (std::size_t s = 0; s < middle.size(); ++s) middle[s] = std::max(middle[s], source_.agents[s].low);
    for (const Direction direction : {Direction::forward, Direction::backward}) {
        for (const Discovery& found : direction == Direction::forward ? filling : draining) {
            if (const auto helper = helper_of(*model_, found, direction)) ++middle[helper->to];
        }
    }
    Run first = supply(*model_, source_, filling, middle, Direction::forward);
    Run second = supply(*model_, target_, draining, middle, Direction::backward);
    for (Step& step : second.steps) append(first.steps, std::move(step));
    first.end = std::move(second.end);
    return first;
}

// Take the earliest round that dropped an occupied state. No step makes that a forward round, since the states kept by
// one are closed under the rules that were left; and no step leads out of a backward round, for the mirrored reason.
CountingSet Shortcut::invariant(const Layout& layout) const {
    CountingSet set = layout.constant(survives(source_));
    for (std::size_t round = dropped_.size(); round-- > 0;) {
        Sum vacant{{}, {0, 0}};
        for (const StateId state : dropped_[round]) vacant.terms.push_back({state, 1});
        set = round % 2 == 0 ? set & layout.set_of(vacant) : set | ~layout.set_of(vacant);
    }
    return set;
}

}  // namespace recount::engine
