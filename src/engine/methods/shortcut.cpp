// Reachability without diagrams, for rbn and io, when every state of the source and of the target is either empty or
// has no upper bound. Then any agent of a run can be copied, and only the sets of occupied states matter.
//
// It drops the states that cannot be occupied, then those from which the target cannot be reached, and so on in turn
// (Delzanno, Sangnier, Traverso and Zavattaro, FSTTCS 2012). Each round takes linear time, and a covering question
// needs only one.

#include <algorithm>
#include <ranges>

#include "engine/methods/diagram_search.hpp"
#include "engine/methods/methods.hpp"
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
    return cover(
        model, rules, box, [](std::uint64_t /*no guard of rbn or io is long*/) {}, direction);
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

/// A run from `origin` that ends with at least `needed` agents in each state. It is planned from its end: the agents
/// that a state needs come by the rule that discovered the state. A helper that ends where an agent is needed anyway
/// serves as that agent; any other helper is a surplus. Going backward, the result has the steps and the end of a run
/// that leads from at least `needed` into `origin`.
Run supply(const Model& model, const Box& origin, const std::vector<Discovery>& discoveries, std::vector<Count> needed,
           Direction direction) {
    Run run;
    for (const Discovery& found : std::views::reverse(discoveries)) {
        const Count count = std::exchange(needed[found.state], 0);
        if (count == 0) continue;
        if (const auto helper = helper_of(model, found, direction)) {
            needed[*helper->to] = std::max<Count>(needed[*helper->to] - 1, 0);
            needed[*helper->from] = checked_add(needed[*helper->from], 1);
        }
        const Rule& taken = model.rules[found.heard.value_or(found.rule)];
        const StateId from = *move_of(taken, direction).from;
        needed[from] = checked_add(needed[from], count);
        run.steps.push_back(found.heard ? Step{found.rule, 1, {{taken.from, taken.to, count}}}
                                        : Step{found.rule, count, {}});
    }
    for (std::size_t s = 0; s < needed.size(); ++s) needed[s] = std::max(needed[s], origin.agents[s].low);
    run.end = run.start = {std::move(needed)};
    if (direction == Direction::backward) return run;
    std::ranges::reverse(run.steps);
    for (const Step& step : run.steps) apply(model, step, run.end);
    return run;
}

class Shortcut : public portfolio::Attempt {
public:
    Shortcut(portfolio::Task task, Box source, Box target)
        : task_(std::move(task)), source_(std::move(source)), target_(std::move(target)) {}

    bool run(const Budget& budget) override {
        while (reachable() && (dropped_.size() < 2 || !dropped_.back().empty())) {
            budget.poll();
            const bool forward = dropped_.size() % 2 == 0;
            const Cover reach = cover_from(model_, forward ? source_ : target_, alive_, rules_,
                                           forward ? Direction::forward : Direction::backward);
            std::vector<StateId>& dropped = dropped_.emplace_back();
            for (const StateId state : model_.states.ids()) {
                if (alive_[state] && !reach.occupied[state]) dropped.push_back(state);
            }
            alive_ = reach.occupied;
            std::erase_if(rules_,
                          [&](RuleId id) { return !alive_[*model_.rules[id].from] || !alive_[*model_.rules[id].to]; });
        }
        return true;
    }

    Answer answer(const Budget& budget) override {
        return reachable() ? answer_from_run(model_, subquery_, {filling_run()}, budget) : Answer{};
    }

    AnswerEvidence evidence(const Answer& answer, const Budget& budget) override {
        if (answer.witness) return evidence_for_run(task_, *answer.witness, budget);
        Workspace workspace(model_, level_order(task_), budget, task_.progress);
        return evidence_of_supersets(workspace, subquery_, {invariant(workspace.layout())});
    }

private:
    [[nodiscard]] bool survives(const Box& box) const {
        return std::ranges::all_of(model_.states.ids(), [&](StateId s) { return alive_[s] || box.agents[s].low == 0; });
    }
    [[nodiscard]] bool reachable() const { return survives(source_) && survives(target_); }

    // The run fills the surviving states from the source, then drains them into the target. Both halves must meet in
    // one configuration, which they do once it has an agent for every helper that would otherwise be a surplus.
    [[nodiscard]] Run filling_run() const {
        const auto filling = cover_from(model_, source_, alive_, rules_, Direction::forward).discoveries;
        const auto draining = cover_from(model_, target_, alive_, rules_, Direction::backward).discoveries;
        std::vector<Count> middle;
        for (const Interval range : target_.agents) middle.push_back(range.low);
        if (draining.empty()) return supply(model_, source_, filling, middle, Direction::forward);

        for (std::size_t s = 0; s < middle.size(); ++s) middle[s] = std::max(middle[s], source_.agents[s].low);
        for (const Direction direction : {Direction::forward, Direction::backward}) {
            for (const Discovery& found : direction == Direction::forward ? filling : draining) {
                if (const auto helper = helper_of(model_, found, direction)) ++middle[*helper->to];
            }
        }
        Run first = supply(model_, source_, filling, middle, Direction::forward);
        Run second = supply(model_, target_, draining, middle, Direction::backward);
        for (Step& step : second.steps) append(first.steps, std::move(step));
        first.end = std::move(second.end);
        return first;
    }

    /// An inductive set that holds the source and misses the target. Classify a configuration by the earliest round
    /// that dropped one of its occupied states. No step leads into the class of a forward round from a later class,
    /// since the states that such a round keeps are closed under the rules that were left. For the mirrored reason, no
    /// step leads from the class of a backward round into a later class.
    [[nodiscard]] CountingSet invariant(const Layout& layout) const {
        CountingSet set = layout.constant(survives(source_));
        for (std::size_t round = dropped_.size(); round-- > 0;) {
            Sum vacant{{}, {0, 0}};
            for (const StateId state : dropped_[round]) vacant.terms.push_back({state, 1});
            set = round % 2 == 0 ? set & layout.set_of(vacant) : set | ~layout.set_of(vacant);
        }
        return set;
    }

    portfolio::Task task_;
    const Model& model_ = task_.model;
    const Subquery& subquery_ = task_.question.subqueries.front();
    Box source_;
    Box target_;
    std::vector<RuleId> rules_ = model_.rule_ids();  ///< The rules among the surviving states.
    std::vector<bool> alive_ = std::vector<bool>(model_.states.size(), true);
    std::vector<std::vector<StateId>> dropped_;  ///< By round; even rounds go forwards.
};

}  // namespace

std::unique_ptr<portfolio::Attempt> shortcut(const portfolio::Task& task) {
    const Subquery& subquery = task.question.subqueries.front();
    if (!task.question.is_plain() || !subquery.moves || subquery.within) return nullptr;
    if (!is_in_class(task.model, ModelKind::rbn) && !is_in_class(task.model, ModelKind::io)) return nullptr;
    std::optional<Box> source = copyable_box(task.model, *subquery.source);
    std::optional<Box> target = source ? copyable_box(task.model, *subquery.target) : std::nullopt;
    return target ? std::make_unique<Shortcut>(task, std::move(*source), std::move(*target)) : nullptr;
}

}  // namespace recount::engine
