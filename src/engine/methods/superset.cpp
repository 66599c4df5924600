// Any closed superset of post* proves safety, and most of the work of the exact one goes into things that the question
// does not need. So these are left out:
//
// - How many agents of a crowd there must at least be. Where more agents never disable a rule and the target only asks
//   for enough of them, agents may vanish; a state that the crowd feeds is then empty or holds any number.
// - Large constants of the source.
// - The shared variables that are many rules away from a disjunct of the target. They are put back, nearest first,
//   as long as the superset meets that disjunct.

#include <set>

#include "engine/fixpoint/invariant.hpp"
#include "engine/methods/diagram_search.hpp"
#include "engine/methods/methods.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/groups.hpp"
#include "model/analysis/mentions.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

bool agents_may_vanish(const Model& model, const Subquery& subquery) {
    return is_monotone(model) && is_upward_closed(subquery.target);
}

class SupersetSearch {
public:
    SupersetSearch(Workspace& workspace, const Subquery& subquery)
        : layout_(workspace.layout()),
          model_(layout_.model()),
          conditions_(workspace.evaluator().conditions()),
          start_(workspace.evaluator().evaluate(*subquery.source).value),
          rules_(live_rules(layout_, start_)),
          entering_(model_.states.size()),
          senders_(model_.letters.size()) {
        for (const RuleId id : rules_) {
            const Rule& rule = model_.rules[id];
            for (const Term target : rule.targets()) entering_[target.state].push_back(id);
            if (rule.is_broadcast()) senders_[rule.letter].push_back(id);
        }
        if (!start_.empty()) loosen_counts(agents_may_vanish(model_, subquery));
    }

    /// Returns false if the part of the target is met however many variables are kept.
    bool avoid(const SetPtr& part) {
        const auto misses = [&](const CountingSet& set) { return (conditions_.value(*part, set) & set).empty(); };
        if (std::ranges::any_of(found, misses)) return true;
        const std::vector<std::size_t> distance = distances_from(part);
        for (;; reach_ += reach_ / 2 + 1) {
            std::vector<VariableId> forgotten = model_.variable_names.ids();
            std::erase_if(forgotten, [&](VariableId variable) {
                return distance[variable] <= reach_ || reach_ > model_.states.size();
            });
            if (forgotten.empty() && exact_) return false;
            if (!closures_.contains(forgotten)) closures_.emplace(forgotten, closure_without(forgotten));
            if (misses(closures_.at(forgotten))) {
                found.push_back(closures_.at(forgotten));
                return true;
            }
            if (forgotten.empty()) return false;
        }
    }

    std::vector<CountingSet> found;

private:
    void loosen_counts(bool vanishing) {
        const Box hull = layout_.hull(start_);
        const std::vector<StateId> group = Groups(model_, rules_).first;
        std::set<StateId> crowds;
        for (const StateId state : model_.states.ids()) {
            const Interval range = hull.agents[state];
            if (range.high <= tuning::large_start_count) continue;
            crowds.insert(group[state]);
            if (!range.bounded() && range.low <= tuning::large_start_count) continue;
            start_ =
                translate(start_, layout_.store().translation(
                                      {{layout_.level(state), {}, 0, sets::Range{std::min<Count>(range.low, 1)}}}));
            exact_ = false;
        }
        for (const StateId state : model_.states.ids()) {
            if (vanishing && crowds.contains(group[state])) vanishing_.push_back(state);
        }
        exact_ = exact_ && vanishing_.empty();
    }

    /// For each variable, how many rules back from the set it is first used.
    [[nodiscard]] std::vector<std::size_t> distances_from(const SetPtr& set) const {
        std::vector<std::size_t> distance(model_.variables.size(), SIZE_MAX);
        if (distance.empty()) return distance;
        std::vector<bool> seen(model_.states.size());
        std::vector<StateId> frontier;
        std::size_t depth = 0;
        const auto visit = [&](Coordinate each) {
            if (each.shared) distance[each.id] = std::min(distance[each.id], depth);
            if (!each.shared && !seen[each.id]) frontier.push_back(StateId{each.id});
            if (!each.shared) seen[each.id] = true;
        };
        const auto visit_rule = [&](RuleId id) {
            const Rule& rule = model_.rules[id];
            layout_.store().spend(8 + guard_work(rule));
            for (const Term source : rule.sources()) visit({false, source.state});
            for (const Write write : rule.writes) visit({true, write.variable});
            std::ranges::for_each(mentioned_in(rule.guard), visit);
        };
        std::ranges::for_each(mentioned_in(set), visit);
        for (depth = 1; !frontier.empty(); ++depth) {
            for (const StateId state : std::exchange(frontier, {})) {
                for (const RuleId id : entering_[state]) {
                    visit_rule(id);
                    if (model_.rules[id].is_reception())
                        std::ranges::for_each(senders_[model_.rules[id].letter], visit_rule);
                }
            }
        }
        return distance;
    }

    CountingSet closure_without(const std::vector<VariableId>& forgotten) {
        sets::Store& store = layout_.store();
        std::vector<Event> events;
        for (const StateId state : vanishing_) {
            events.push_back({{}, Direction::forward, Program(store), nullptr, Program(store)});
            events.back().before.translate({{layout_.level(state), {1}, -1}});
        }
        // A rule that the real values of the variables rule out may fire once they are forgotten.
        const CountingSet start = forgetting(layout_, forgotten)(start_);
        std::ranges::move(compile(conditions_, live_rules(layout_, start), Direction::forward, layout_.constant(true),
                                  {.otherwise = true}, forgotten),
                          std::back_inserter(events));
        return FixedPoint(layout_, std::move(events), {})(start);
    }

    const Layout& layout_;
    const Model& model_;
    SetDiagrams& conditions_;
    CountingSet start_;
    std::vector<RuleId> rules_;
    std::vector<std::vector<RuleId>> entering_;
    std::vector<std::vector<RuleId>> senders_;
    std::vector<StateId> vanishing_;
    bool exact_ = true;  ///< Whether, with all variables kept, this is the forward method.
    std::size_t reach_ = 1;
    std::map<std::vector<VariableId>, CountingSet> closures_;
};

class SupersetAttempt : public DiagramAttempt {
public:
    explicit SupersetAttempt(const portfolio::Task& task)
        : DiagramAttempt(task), subquery_(task.question.subqueries.front()) {}

    bool run(const Budget& budget) override {
        return workspace.under(budget, [&] {
            SupersetSearch search(workspace, subquery_);
            const bool by_parts = workspace.layout().model().variables.size() > 1;
            for (const SetPtr& part : by_parts ? disjuncts(subquery_.target) : std::vector{subquery_.target}) {
                if (!search.avoid(part)) return false;
            }
            supersets_ = std::move(search.found);
            return true;
        });
    }

    Answer answer(const Budget& /*budget*/) override { return {}; }

    AnswerEvidence evidence(const Answer& /*answer*/, const Budget& budget) override {
        return workspace.under(budget, [&] { return evidence_of_supersets(workspace, subquery_, supersets_); });
    }

private:
    const Subquery& subquery_;
    std::vector<CountingSet> supersets_;  ///< Each part of the target is missed by one of them.
};

}  // namespace

// It applies only where it has something to try that the forward method does not.
std::unique_ptr<portfolio::Attempt> superset(const portfolio::Task& task) {
    const Subquery& subquery = task.question.subqueries.front();
    if (task.known != nullptr || !task.question.is_plain() || !subquery.moves || subquery.ends->has_linear)
        return nullptr;
    const Count most = most_agents(task.model, *subquery.source);
    const bool loosens =
        most > tuning::large_start_count && (most != unbounded || agents_may_vanish(task.model, subquery));
    return loosens || task.model.variables.size() > 1 ? std::make_unique<SupersetAttempt>(task) : nullptr;
}

}  // namespace recount::engine
