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

/// Shows that the samples lie in the set.
void certify_samples(const Layout& layout, Certifier& certifier, const Evaluation& set,
                     const std::vector<Cube>& samples) {
    std::vector<CountingSet> cubes;
    for (const Cube& cube : samples) cubes.push_back(layout.set_of(cube));
    certifier.include(set, combined(layout, std::move(cubes), false) & set.region);
}

void certify_no_others(Certifier& certifier, const SubquerySets& sets) {
    certifier.exclude(*sets.whole, sets.whole->exact ? sets.whole->region - sets.members : sets.whole->region);
}

}  // namespace

const std::vector<Coordinate>& level_order(const portfolio::Task& task) {
    std::vector<SetPtr> sets;
    for (const Subquery& subquery : task.question.subqueries) sets.push_back(subquery.first_set());
    if (!task.order) task.order = std::make_shared<std::vector<Coordinate>>(variable_order(task.model, sets));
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
    SubquerySets& first = subqueries_.front();
    first.members = first.members | (beyond - first.whole->region);
}

Sizes DiagramSearch::candidate_sizes() {
    std::vector<Interval> sizes;
    const Scope everywhere = SetEvaluator::island(layout_.constant(true));
    for (const Subquery& subquery : question_.subqueries) {
        const SetExpr& first = *subquery.first_set();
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
    const CountingSet island = layout_.of_size(sizes);
    subqueries_.clear();
    for (const Subquery& subquery : question_.subqueries) {
        // First try without `within`: that closure is simpler, and if it has no run, neither has the confined one.
        if (subquery.within) subqueries_.push_back(evaluate(subquery, direction, {island, island, true}));
        if (subquery.within && subqueries_.back().members.empty()) continue;
        if (subquery.within) subqueries_.pop_back();
        subqueries_.push_back(evaluate(subquery, direction, SetEvaluator::island(island)));
    }
}

SubquerySets DiagramSearch::evaluate(const Subquery& subquery, Direction direction, const Scope& scope) {
    const bool forward = direction == Direction::forward;
    const Evaluation& whole = workspace.evaluator().evaluate(forward ? *subquery.ends : *subquery.starts, scope);
    SubquerySets sets{direction, &whole, nullptr, nullptr, &whole, whole.value & scope.region};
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
    const Scope scope = SetEvaluator::island(has_beyond_ ? layout_.constant(true) : subqueries_.front().whole->region);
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
        if (question_.population) answer.population = sizes_of(layout_, population().value & population().region);
        if (goal == Goal::description) {
            answer.description = large_cubes(layout_, members, question_.most_cubes);
            answer.description->sizes = answer.sizes;
            if (is_finite(answer.sizes)) answer.description->count = count_members(members, layout_.dimensions());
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
        if (!found || member.size() < found->size()) std::tie(found, best) = std::tie(member, index);
    }
    if (task_.known != nullptr && task_.known->run.start.size() == found.value().size())
        return {task_.known->run, 0, true};
    Witness witness =
        construct_witness(workspace, question_, question_.subqueries[best], subqueries_[best], found.value());
    witness.subquery = best;
    witness.minimal = true;
    return witness;
}

AnswerEvidence DiagramSearch::evidence(const Answer& answer, const Budget& budget) {
    return workspace.under(budget, [&] {
        AnswerEvidence evidence;
        for (std::size_t index = 0; index < subqueries_.size(); ++index)
            evidence.subqueries.push_back(certify(index, answer));
        if (question_.population) evidence.population = certify_population();
        if (question_.goal == Goal::emptiness && answer.witness) {
            evidence.below_witness =
                direction_ ? certify_upper_bounds() : evidence_below(answer.witness->run.start.size(), budget);
        }
        return evidence;
    });
}

Evidence DiagramSearch::certify(std::size_t index, const Answer& answer) {
    const Goal goal = question_.goal;
    const SubquerySets& sets = subqueries_[index];
    Certifier certifier(workspace, ceiling_);
    const bool endless = goal == Goal::finiteness ? !is_finite(answer.sizes) : answer.maximum == unbounded;
    if (!endless && (answer.empty || goal != Goal::emptiness)) certify_no_others(certifier, sets);
    if (goal == Goal::description) certifier.include(*sets.whole, sets.members & sets.whole->region);
    const NodeId value = goal == Goal::description ? certifier.node_of(sets.members) : NodeId{};

    std::vector<Cube> samples;
    if (goal != Goal::emptiness && goal != Goal::maximum) samples = size_samples(layout_, sets.members);
    if (goal == Goal::finiteness) std::erase_if(samples, [](const Cube& cube) { return cube.sizes().bounded(); });
    if (answer.maximum == unbounded) samples = {unbounded_sample(layout_, sets.members, question_.objective)};
    if (goal != Goal::description) certify_samples(layout_, certifier, *sets.whole, samples);
    if (answer.witness && answer.witness->subquery == index) {
        certify_witness(certifier, layout_, question_.subqueries[index], sets, *answer.witness);
    }
    if (answer.empty || goal != Goal::emptiness) add_bounds(index, certifier.copier());
    Evidence evidence = certifier.finish();
    evidence.direction = sets.direction;
    evidence.samples = std::move(samples);
    evidence.value = value;
    return evidence;
}

std::vector<Evidence> DiagramSearch::certify_upper_bounds() {
    std::vector<Evidence> all;
    for (const SubquerySets& sets : subqueries_) {
        Certifier certifier(workspace, ceiling_);
        certify_no_others(certifier, sets);
        all.emplace_back(certifier.finish()).direction = sets.direction;
    }
    return all;
}

Evidence DiagramSearch::certify_population() {
    const Evaluation& set = population();
    Certifier certifier(workspace, ceiling_);
    certifier.exclude(set, set.region - set.value);
    std::vector<Cube> samples = size_samples(layout_, set.value & set.region);
    certify_samples(layout_, certifier, set, samples);
    Evidence evidence = certifier.finish();
    evidence.samples = std::move(samples);
    return evidence;
}

std::vector<Evidence> DiagramSearch::evidence_below(Count agents, const Budget& budget) {
    return workspace.under(budget, [&] {
        if (restricted(candidate_sizes(), {0, agents - 1}).empty()) {
            Evidence none = Certifier(workspace).finish();
            none.direction = Direction::backward;
            return std::vector(question_.subqueries.size(), none);
        }
        const auto smaller = [&] { return evaluate(Direction::forward, {0, agents - 1}), certify_upper_bounds(); };
        return workspace.within(tuning::minimality_share * (tuning::minimality_work + workspace.work()), smaller)
            .value_or(std::vector<Evidence>{});
    });
}

Answer answer_from_run(const Model& model, const Subquery& subquery, Witness witness, const Budget& budget) {
    witness.run = shortened(model, std::move(witness.run), {{subquery.target}}, budget);
    const Count needed = std::max(fewest_agents(*subquery.source), fewest_agents(*subquery.target));
    witness.minimal = witness.minimal || witness.run.start.size() <= needed;
    return {false, {}, std::move(witness)};
}

AnswerEvidence evidence_for_run(const portfolio::Task& task, const Witness& witness, const Budget& budget) {
    const Count agents = witness.run.start.size();
    if (!witness.minimal) return {{Evidence{}}};
    if (fewest_agents(*task.question.subqueries.front().target) >= agents) return {{Evidence{}}, {Evidence{}}};
    return {{Evidence{}}, DiagramSearch(task, {}).evidence_below(agents, budget)};
}

std::unique_ptr<portfolio::Attempt> forward(const portfolio::Task& task) {
    auto search = std::make_unique<DiagramSearch>(task, Direction::forward);
    if (most_agents(task.model, *task.question.subqueries.front().source) == unbounded && is_copyable(task.model)) {
        search->handicap = tuning::forward_handicap;
    }
    return search;
}

// Without runs, both directions are the same computation.
std::unique_ptr<portfolio::Attempt> backward(const portfolio::Task& task) {
    if (task.question.goal == Goal::maximum || !task.question.subqueries.front().moves) return nullptr;
    return std::make_unique<DiagramSearch>(task, Direction::backward);
}

std::unique_ptr<portfolio::Attempt> by_size(const portfolio::Task& task) {
    if (task.question.goal == Goal::maximum || task.question.goal == Goal::description) return nullptr;
    return std::make_unique<DiagramSearch>(task, std::nullopt);
}

}  // namespace recount::engine
