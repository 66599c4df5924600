#include "engine/methods/diagram_search.hpp"

#include <algorithm>

#include "engine/diagrams/members.hpp"
#include "engine/explicit/shorten.hpp"
#include "engine/methods/methods.hpp"
#include "engine/order/order.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// Whether the form of the sets shows that no witness starts with fewer agents.
bool has_least_start(const Model& model, const Question& question, const Witness& witness) {
    return std::ranges::all_of(question.subqueries, [&](const Subquery& subquery) {
        const SetPtr start = subquery.witness_start();
        const Count at_end = is_conservative(model) ? fewest_agents(model, *subquery.target) : 0;
        return start && model.size_of(witness.run.start) <= std::max(fewest_agents(model, *start), at_end);
    });
}

/// Whether the starts of the question's runs can be taken one size after another.
bool has_sized_starts(const portfolio::Task& task) {
    return is_conservative(task.model) || std::ranges::all_of(task.question.subqueries, &Subquery::has_sized_starts);
}

}  // namespace

const std::vector<Coordinate>& level_order(const portfolio::Task& task) {
    std::vector<SetPtr> sets;
    for (const Subquery& subquery : task.question.subqueries) sets.push_back(subquery.first_set());
    if (!task.order)
        task.order = std::make_shared<std::vector<Coordinate>>(variable_order(task.model, sets, Budget(task.limits)));
    return *task.order;
}

DiagramAttempt::DiagramAttempt(const portfolio::Task& task)
    : workspace(task.model, level_order(task), between_jobs_, task.progress) {}

bool DiagramSearch::run(const Budget& budget) {
    return workspace.under(budget, [&] { return direction_ ? solve_all_sizes() : solve_by_size(); });
}

// If the start is finite, the computation is confined to the sizes up to its largest, but only where the fixed point
// might otherwise not end, or a linear condition might have no diagram.
bool DiagramSearch::solve_all_sizes() {
    if (!conservative_) {
        evaluate(*direction_, any_count);
        return true;
    }
    const auto is_risky = [&](const SetPtr& set) {
        return set->has_closure && (set->has_linear || !is_copyable(task_.model));
    };
    ceiling_ = question_.population ? most_agents(task_.model, *question_.population) : 0;
    for (const Subquery& subquery : question_.subqueries) {
        const bool risky = is_risky(subquery.source) || is_risky(subquery.within ? subquery.ends : subquery.target) ||
                           is_risky(subquery.target);
        ceiling_ = std::max(ceiling_, risky ? most_agents(task_.model, *subquery.first_set()) : unbounded);
    }
    evaluate(*direction_, {0, ceiling_});
    return true;
}

void DiagramSearch::settle_up_to(Count ceiling, Direction direction, const CountingSet& beyond) {
    ceiling_ = ceiling;
    has_beyond_ = true;
    evaluate(direction, {0, ceiling});
    if (question_.population) population();  // This may not end, so it must not be left until the race is won.
    CountingSet& members = subqueries_.front().members;
    members = members | (beyond - layout_.of_size({0, ceiling}));
}

Sizes DiagramSearch::candidate_sizes() {
    std::vector<Interval> sizes;
    const Scope everywhere = SetEvaluator::of_isolated(layout_.constant(true));
    for (const Subquery& subquery : question_.subqueries) {
        const SetExpr& first = *(conservative_ ? subquery.first_set() : subquery.witness_start());
        const Sizes own = first.has_closure
                              ? Sizes{{0, most_agents(task_.model, first)}}
                              : sizes_of(layout_, workspace.evaluator().evaluate(first, everywhere).value);
        sizes.insert(sizes.end(), own.begin(), own.end());
    }
    return merged(std::move(sizes));
}

bool DiagramSearch::solve_by_size() {
    const Sizes candidates = candidate_sizes();
    // With one size, this would only repeat the forward method.
    if (candidates.empty() || candidates.front().low == candidates.back().high) return false;
    Exploration& explored = facts.explored;
    for (const Interval range : restricted(candidates, {0, tuning::largest_single_size})) {
        for (Count size = range.low; size <= range.high; ++size) {
            explored.up_to = size - 1;
            evaluate(Direction::forward, {size, size});
            if (std::ranges::any_of(subqueries_, [](const SubquerySets& sets) { return !sets.members.empty(); })) {
                if (question_.goal == Goal::emptiness) return true;
                if (question_.goal == Goal::sizes && !facts.witness) facts.witness = witness();
                explored.sizes.push_back({size, size});
                explored.sizes = merged(explored.sizes);
            }
            explored.up_to = size;
        }
    }
    return false;
}

void DiagramSearch::evaluate(Direction direction, Interval sizes) {
    subqueries_.clear();
    for (const Subquery& subquery : question_.subqueries) {
        // Where a run may change its size, only its starts show the sizes. They also confine a linear condition.
        const bool needs_starts =
            !sizes.empty() && (sizes != any_count ||
                               (subquery.moves && direction == Direction::forward &&
                                (question_.goal == Goal::sizes || (subquery.within && subquery.within->has_linear))));
        subqueries_.push_back(!conservative_ && needs_starts
                                  ? evaluate_starts(subquery, sizes)
                                  : evaluate(subquery, direction, SetEvaluator::of_isolated(layout_.of_size(sizes))));
    }
}

// The runs are followed forward to find a region that they do not leave, and then backward inside it.
SubquerySets DiagramSearch::evaluate_starts(const Subquery& subquery, Interval sizes) {
    const Subquery& narrow = narrowed_.emplace_back(with_sizes(task_.model, subquery, sizes));
    const Subquery& asked = subquery.origins.empty() || sizes == any_count ? subquery : narrow;
    const SetPtr closure = asked.origins.empty() ? post_star(narrow.first_set()) : asked.reached_part();
    const Evaluation& reach = workspace.evaluator().evaluate(*narrowed_.emplace_back(members_of(closure)).target);
    SubquerySets sets = evaluate(asked, Direction::backward, {reach.value, layout_.constant(true)});
    if (asked.origins.empty()) sets.members = sets.members & layout_.of_size(sizes);
    sets.reach = &reach;
    return sets;
}

// First try without `within`: that closure is simpler, and if it has no run, neither has the confined one.
SubquerySets DiagramSearch::evaluate(const Subquery& subquery, Direction direction, const Scope& scope) {
    if (subquery.within) {
        SubquerySets relaxed = evaluate_as_scoped(subquery, direction, {scope.region, scope.isolated, true});
        if (relaxed.members.empty()) return relaxed;
    }
    return evaluate_as_scoped(subquery, direction, scope);
}

SubquerySets DiagramSearch::evaluate_as_scoped(const Subquery& subquery, Direction direction, const Scope& scope) {
    const bool forward = direction == Direction::forward;
    const Evaluation& whole = workspace.evaluator().evaluate(forward ? *subquery.ends : *subquery.starts, scope);
    SubquerySets sets{&subquery, direction, &whole, nullptr, nullptr, &whole, whole.value & scope.region};
    if (subquery.moves) {
        const bool plain_first = whole.operands[0]->expr == (forward ? subquery.target : subquery.source).get();
        const Evaluation* plain = whole.operands[plain_first ? 0 : 1];
        sets.closure = whole.operands[plain_first ? 1 : 0];
        sets.source = forward ? sets.closure->operands.front() : plain;
        sets.target = forward ? plain : sets.closure->operands.front();
    }
    if (whole.exact || sets.members.empty()) return sets;
    if (question_.goal != Goal::emptiness || task_.find_member == nullptr) throw sets::NotCounting();
    const SetPtr candidates = all_of({as_condition(layout_, scope.region), as_condition(layout_, whole)});
    const std::optional<Configuration> member = task_.find_member(task_.model, candidates, workspace.budget());
    sets.members = member ? layout_.set_of(*member) : layout_.constant(false);
    return sets;
}

const Evaluation& DiagramSearch::population() {
    const Scope scope = SetEvaluator::of_isolated(has_beyond_ || !conservative_ ? layout_.constant(true)
                                                                                : subqueries_.front().whole->region);
    const Evaluation& evaluation = workspace.evaluator().evaluate(*question_.population, scope);
    if (!evaluation.exact) throw sets::NotCounting();
    return evaluation;
}

Answer DiagramSearch::answer(const Budget& budget) {
    return workspace.under(budget, [&] {
        const Goal goal = question_.goal;
        Answer answer;
        answer.empty = std::ranges::all_of(subqueries_, &CountingSet::empty, &SubquerySets::members);
        const CountingSet& members = subqueries_.front().members;  // Only emptiness has several subqueries.
        if (goal == Goal::maximum && !answer.empty)
            answer.maximum = sum_range(members, layout_.coefficients(question_.objective)).high;
        if (goal != Goal::maximum && goal != Goal::emptiness) answer.sizes = sizes_of(layout_, members);
        if (goal == Goal::finiteness || goal == Goal::description) answer.finite = is_finite(layout_, members);
        if (question_.population) answer.population = sizes_of(layout_, population().value & population().region);
        if (goal == Goal::description) {
            answer.description = large_cubes(layout_, members, question_.most_cubes);
            answer.description->sizes = answer.sizes;
            if (answer.finite) answer.description->count = count_members(members, layout_.dimensions());
        } else if (!answer.empty && goal != Goal::finiteness && answer.maximum != unbounded) {
            answer.witness = witness();
        }
        return answer;
    });
}

Witness DiagramSearch::witness() {
    std::optional<Configuration> found;
    std::size_t best = 0;
    for (std::size_t index = 0; index < subqueries_.size(); ++index) {
        CountingSet ends = subqueries_[index].members;
        if (ends.empty()) continue;
        if (question_.goal == Goal::maximum) {
            const sets::Coefficients terms = layout_.coefficients(question_.objective);
            ends = with_sum_in(ends, terms, {sum_range(ends, terms).high});
        }
        const Configuration member = smallest_member(layout_, ends);
        if (!found || task_.model.size_of(member) < task_.model.size_of(*found))
            std::tie(found, best) = std::tie(member, index);
    }
    const Model& model = task_.model;
    if (conservative_ && task_.known != nullptr &&
        model.size_of(task_.known->run.start) == model.size_of(found.value()))
        return {task_.known->run, 0, true};
    Witness witness = construct_witness(workspace, question_, subqueries_[best], found.value());
    witness.subquery = best;
    witness.minimal = shows_start_sizes() || has_least_start(model, question_, witness);
    return witness;
}

Answer answer_from_run(const Model& model, const Subquery& subquery, Witness witness, const Budget& budget) {
    witness.run = shortened(model, std::move(witness.run), {{subquery.target}}, budget);
    witness.minimal = witness.minimal || has_least_start(model, {.subqueries = {subquery}}, witness);
    return {false, {}, std::move(witness)};
}

// Unless the model is conservative, the ends of runs say nothing of how few agents they start with.
std::unique_ptr<portfolio::Attempt> forward(const portfolio::Task& task) {
    if (task.known != nullptr && !is_conservative(task.model)) return nullptr;
    auto search = std::make_unique<DiagramSearch>(task, Direction::forward);
    if (most_agents(task.model, *task.question.subqueries.front().source) == unbounded && is_copyable(task.model)) {
        search->handicap = tuning::forward_handicap;
    }
    return search;
}

// Without runs, both directions are the same computation.
std::unique_ptr<portfolio::Attempt> backward(const portfolio::Task& task) {
    if (task.question.goal == Goal::maximum || !task.question.subqueries.front().moves) return nullptr;
    if (task.known != nullptr && !task.question.subqueries.front().origins.empty() && !is_conservative(task.model))
        return nullptr;
    return std::make_unique<DiagramSearch>(task, Direction::backward);
}

std::unique_ptr<portfolio::Attempt> by_size(const portfolio::Task& task) {
    if (task.question.goal == Goal::maximum || task.question.goal == Goal::description || !has_sized_starts(task))
        return nullptr;
    return std::make_unique<DiagramSearch>(task, std::nullopt);
}

}  // namespace recount::engine
