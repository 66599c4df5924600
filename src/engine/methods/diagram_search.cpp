#include "engine/methods/diagram_search.hpp"

#include <algorithm>

#include "engine/diagrams/members.hpp"
#include "engine/evidence/certify.hpp"
#include "engine/methods/superset.hpp"
#include "engine/witness/construction.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

const SetExpr& first_set_of(const Subquery& subquery) { return subquery.moves ? *subquery.source : *subquery.target; }

void certify_sizes(const Layout& layout, Certifier& certifier, const Evaluation& set,
                   const std::vector<Cube>& samples) {
    std::vector<CountingSet> cubes;
    for (const Cube& cube : samples) cubes.push_back(layout.set_of(cube));
    certifier.include(set, combined(layout, std::move(cubes), false));
}

void certify_no_others(Certifier& certifier, const SubquerySets& sets) {
    certifier.exclude(*sets.whole, sets.whole->exact ? sets.whole->region - sets.members : sets.whole->region);
}

}  // namespace

Count ceiling_for(const Model& model, const SetExpr& finite, const std::vector<SetPtr>& others) {
    const bool risky = std::ranges::any_of(
        others, [&](const SetPtr& set) { return set->has_closure && (set->has_linear || !is_copyable(model)); });
    return risky ? most_agents(model, finite) : unbounded;
}

DiagramSearch::DiagramSearch(const Model& model, const Question& question, const Settings& settings,
                             std::vector<Coordinate> order, const Budget& budget)
    : model_(model),
      question_(question),
      find_member_(settings.find_member),
      budget_(budget),
      workspace_(model, std::move(order), budget, settings.progress) {}

void DiagramSearch::solve(Direction direction) {
    ceiling_ = 0;
    for (const Subquery& subquery : question_.subqueries) {
        const std::vector<SetPtr> sets{subquery.source, subquery.target,
                                       subquery.within ? subquery.ends : subquery.target};
        ceiling_ = std::max(ceiling_, ceiling_for(model_, first_set_of(subquery), sets));
    }
    if (question_.population) ceiling_ = std::max(ceiling_, most_agents(model_, *question_.population));
    evaluate_subqueries(direction, workspace_.layout().of_size({0, ceiling_}));
}

void DiagramSearch::solve(Interval sizes) {
    evaluate_subqueries(Direction::forward, workspace_.layout().of_size(sizes));
}

bool DiagramSearch::solve_by_supersets() {
    supersets_ = find_supersets(workspace_, question_.subqueries.front());
    return supersets_.has_value();
}

Sizes DiagramSearch::candidate_sizes() {
    std::vector<Interval> sizes;
    const CountingSet all = workspace_.layout().constant(true);
    for (const Subquery& subquery : question_.subqueries) {
        const SetExpr& first = first_set_of(subquery);
        const Sizes own = first.has_closure
                              ? Sizes{{0, most_agents(model_, first)}}
                              : sizes_of(workspace_.layout(),
                                         workspace_.evaluator().evaluate(first, SetEvaluator::island(all)).value);
        sizes.insert(sizes.end(), own.begin(), own.end());
    }
    return merged(std::move(sizes));
}

bool DiagramSearch::solve_by_size(Partial& partial) {
    const Sizes candidates = candidate_sizes();
    // With one size, this is the forward strategy.
    if (candidates.empty() || candidates.front().low == candidates.back().high) return false;
    for (const Interval range : restricted(candidates, {0, tuning::largest_single_size})) {
        for (Count size = range.low; size <= range.high; ++size) {
            partial.explored.up_to = size - 1;
            solve(Interval{size, size});
            if (std::ranges::any_of(subqueries_, [](const SubquerySets& sets) { return !sets.members.empty(); })) {
                if (question_.goal == Goal::emptiness) return true;
                if (question_.goal == Goal::sizes && !partial.witness) partial.witness = witness();
                partial.explored.sizes.push_back({size, size});
                partial.explored.sizes = merged(partial.explored.sizes);
            }
            partial.explored.up_to = size;
        }
    }
    return false;
}

void DiagramSearch::evaluate_subqueries(Direction direction, const CountingSet& island) {
    subqueries_.clear();
    for (const Subquery& subquery : question_.subqueries) {
        // A run that need not stay anywhere is easier to rule out.
        if (subquery.within) subqueries_.push_back(evaluate_subquery(subquery, direction, {island, island, true}));
        if (subquery.within && subqueries_.back().members.empty()) continue;
        if (subquery.within) subqueries_.pop_back();
        subqueries_.push_back(evaluate_subquery(subquery, direction, SetEvaluator::island(island)));
    }
}

SubquerySets DiagramSearch::evaluate_subquery(const Subquery& subquery, Direction direction, const Scope& scope) {
    const Layout& layout = workspace_.layout();
    const bool forward = direction == Direction::forward;
    const Evaluation& whole = workspace_.evaluator().evaluate(forward ? *subquery.ends : *subquery.starts, scope);
    SubquerySets sets{direction, &whole, nullptr, nullptr, &whole, whole.value & scope.region};
    if (subquery.moves) {
        const bool plain_first = whole.operands[0]->expr == (forward ? subquery.target : subquery.source).get();
        const Evaluation* plain = whole.operands[plain_first ? 0 : 1];
        sets.closure = whole.operands[plain_first ? 1 : 0];
        sets.source = forward ? sets.closure->operands.front() : plain;
        sets.target = forward ? plain : sets.closure->operands.front();
    }
    if (whole.exact || sets.members.empty()) return sets;
    if (question_.goal != Goal::emptiness || !find_member_) throw sets::NotCounting();
    const SetPtr island = as_condition(layout, scope.region);
    const std::optional<Configuration> member = find_member_(all_of({island, as_condition(layout, whole)}), budget_);
    sets.members = member ? layout.set_of(*member) : layout.constant(false);
    return sets;
}

const Evaluation& DiagramSearch::population() {
    const Evaluation& evaluation =
        workspace_.evaluator().evaluate(*question_.population, SetEvaluator::island(subqueries_.front().whole->region));
    if (!evaluation.exact) throw sets::NotCounting();
    return evaluation;
}

Answer DiagramSearch::answer() {
    const Layout& layout = workspace_.layout();
    Answer answer;
    for (const SubquerySets& sets : subqueries_) {
        if (sets.members.empty()) continue;
        answer.empty = false;
        if (question_.goal == Goal::maximum) {
            answer.maximum = sum_range(sets.members, layout.coefficients(question_.objective)).high;
        } else if (question_.goal != Goal::emptiness) {
            std::ranges::copy(sizes_of(layout, sets.members), std::back_inserter(answer.sizes));
        }
    }
    answer.sizes = merged(answer.sizes);
    if (question_.population) answer.population = sizes_of(layout, population().value & population().region);
    return answer;
}

CountingSet DiagramSearch::witnessing(const SubquerySets& sets) {
    if (question_.goal != Goal::maximum) return sets.members;
    const sets::Coefficients terms = workspace_.layout().coefficients(question_.objective);
    return with_sum_in(sets.members, terms, {sum_range(sets.members, terms).high});
}

Witness DiagramSearch::witness(const Run* known) {
    std::optional<Configuration> found;
    std::size_t subquery = 0;
    for (std::size_t index = 0; index < subqueries_.size(); ++index) {
        if (subqueries_[index].members.empty()) continue;
        const Configuration member = smallest_member(workspace_.layout(), witnessing(subqueries_[index]));
        if (!found || member.size() < found->size()) std::tie(found, subquery) = std::tie(member, index);
    }
    if (known != nullptr && known->start.size() == found.value().size()) return {*known, 0, true};
    Witness witness =
        construct_witness(workspace_, question_, question_.subqueries[subquery], subqueries_[subquery], found.value());
    witness.subquery = subquery;
    witness.minimal = true;
    return witness;
}

std::vector<Evidence> DiagramSearch::certify(const Answer& answer) {
    if (supersets_) return {evidence_of_supersets(workspace_, question_.subqueries.front(), *supersets_)};
    const Layout& layout = workspace_.layout();
    std::vector<Evidence> all;
    for (const SubquerySets& sets : subqueries_) {
        Certifier certifier(workspace_, ceiling_);
        const bool endless =
            question_.goal == Goal::finiteness ? !is_finite(answer.sizes) : answer.maximum == unbounded;
        if (!endless && (answer.empty || question_.goal != Goal::emptiness)) certify_no_others(certifier, sets);
        std::vector<Cube> samples;
        if (question_.goal == Goal::sizes || question_.goal == Goal::finiteness)
            samples = size_samples(layout, sets.members);
        if (question_.goal == Goal::finiteness)
            std::erase_if(samples, [](const Cube& cube) { return cube.sizes().bounded(); });
        if (answer.maximum == unbounded) samples = {unbounded_sample(layout, sets.members, question_.objective)};
        certify_sizes(layout, certifier, *sets.whole, samples);
        if (answer.witness && answer.witness->subquery == all.size()) {
            certify_witness(certifier, layout, question_.subqueries[all.size()], sets, *answer.witness);
        }
        all.push_back(certifier.finish());
        all.back().direction = sets.direction;
        all.back().samples = std::move(samples);
    }
    return all;
}

std::vector<Evidence> DiagramSearch::certify_upper_bounds() {
    std::vector<Evidence> all;
    for (const SubquerySets& sets : subqueries_) {
        Certifier certifier(workspace_, ceiling_);
        certify_no_others(certifier, sets);
        all.push_back(certifier.finish());
        all.back().direction = sets.direction;
    }
    return all;
}

Evidence DiagramSearch::certify_population() {
    const Evaluation& set = population();
    Certifier certifier(workspace_, ceiling_);
    certifier.exclude(set, set.region - set.value);
    std::vector<Cube> samples = size_samples(workspace_.layout(), set.value & set.region);
    certify_sizes(workspace_.layout(), certifier, set, samples);
    Evidence evidence = certifier.finish();
    evidence.samples = std::move(samples);
    return evidence;
}

}  // namespace recount::engine
