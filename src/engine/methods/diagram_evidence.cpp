// The evidence for what a search on diagrams has found.

#include "engine/diagrams/members.hpp"
#include "engine/methods/diagram_search.hpp"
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

bool goes_backward(const Question& question) {
    const Subquery& first = question.subqueries.front();
    return question.goal != Goal::maximum && first.moves && first.origins.empty();
}

void certify_no_others(Certifier& certifier, const SubquerySets& sets) {
    if (sets.reach != nullptr) certifier.exclude(*sets.reach, ~sets.reach->value);
    certifier.exclude(*sets.whole, sets.whole->exact ? sets.whole->region - sets.whole->value : sets.whole->region);
}

}  // namespace

bool DiagramSearch::shows_start_sizes() const {
    const auto is_of_starts = [&](const SubquerySets& sets) {
        return sets.subquery->origins.empty() && (!sets.subquery->moves || sets.direction == Direction::backward);
    };
    return conservative_ || !direction_ || std::ranges::all_of(subqueries_, is_of_starts);
}

AnswerEvidence DiagramSearch::evidence(const Answer& answer, const Budget& budget) {
    return workspace.under(budget, [&] {
        AnswerEvidence evidence;
        for (std::size_t index = 0; index < subqueries_.size(); ++index)
            evidence.subqueries.push_back(certify(index, answer));
        if (question_.population) evidence.population = certify_population();
        if (question_.goal == Goal::emptiness && answer.witness) {
            const Count agents = task_.model.size_of(answer.witness->run.start);
            if (direction_ && shows_start_sizes())
                evidence.below_witness = certify_upper_bounds();
            else if (answer.witness->minimal)
                evidence.below_witness = evidence_below(agents, budget);
        }
        return evidence;
    });
}

Evidence DiagramSearch::certify(std::size_t index, const Answer& answer) {
    const Goal goal = question_.goal;
    const SubquerySets& sets = subqueries_[index];
    Certifier certifier(workspace, ceiling_);
    const bool endless = goal == Goal::finiteness ? !answer.finite : answer.maximum == unbounded;
    if (!endless && (answer.empty || goal != Goal::emptiness)) certify_no_others(certifier, sets);
    if (goal == Goal::description) certifier.include(*sets.whole, sets.members & sets.whole->region);
    const NodeId value = goal == Goal::description ? certifier.node_of(sets.members) : NodeId{};

    std::vector<Cube> samples;
    if (goal == Goal::sizes || goal == Goal::description) samples = size_samples(layout_, sets.members);
    if (!answer.finite) samples.push_back(unbounded_sample(layout_, sets.members, task_.model.size_terms(true)));
    if (answer.maximum == unbounded) samples = {unbounded_sample(layout_, sets.members, question_.objective)};
    if (goal != Goal::description) certify_samples(layout_, certifier, *sets.whole, samples);
    if (answer.witness && answer.witness->subquery == index) {
        certify_witness(certifier, layout_, sets, *answer.witness);
    }
    if (answer.empty || goal != Goal::emptiness) add_bounds(index, certifier.copier());
    Evidence evidence = certifier.finish();
    evidence.direction = sets.direction;
    evidence.add_samples(samples);
    evidence.value = value;
    return evidence;
}

std::vector<Evidence> DiagramSearch::certify_upper_bounds() {
    std::vector<Evidence> all;
    for (const SubquerySets& sets : subqueries_) {
        Certifier certifier(workspace, ceiling_);
        certify_no_others(certifier, sets);
        Evidence& evidence = all.emplace_back(certifier.finish());
        evidence.direction = sets.direction;
        for (const Subquery& narrow : narrowed_) evidence.add(narrow.starts);  // Its closures are named.
    }
    return all;
}

Evidence DiagramSearch::certify_population() {
    const Evaluation& set = population();
    Certifier certifier(workspace, ceiling_);
    certifier.exclude(set, set.region - set.value);
    const std::vector<Cube> samples = size_samples(layout_, set.value & set.region);
    certify_samples(layout_, certifier, set, samples);
    Evidence evidence = certifier.finish();
    evidence.add_samples(samples);
    return evidence;
}

std::vector<Evidence> DiagramSearch::evidence_below(Count agents, const Budget& budget) {
    return workspace.under(budget, [&] {
        if (restricted(candidate_sizes(), {0, agents - 1}).empty()) {
            Evidence none = Certifier(workspace).finish();
            none.direction = Direction::backward;
            return std::vector(question_.subqueries.size(), none);
        }
        const auto work = tuning::minimality_share * (tuning::minimality_work + workspace.work());
        const auto bounds = [&](Direction way, Interval sizes) {
            return workspace.within(work, [&] { return evaluate(way, sizes), certify_upper_bounds(); });
        };
        auto evidence = bounds(Direction::forward, {0, agents - 1});
        // A few agents may raise a counter for ever.
        if (!evidence && !conservative_ && goes_backward(question_)) evidence = bounds(Direction::backward, any_count);
        return evidence.value_or(std::vector<Evidence>{});
    });
}

AnswerEvidence evidence_for_run(const portfolio::Task& task, const Witness& witness, const Budget& budget) {
    const Count agents = task.model.size_of(witness.run.start);
    if (!witness.minimal) return {{Evidence{}}};
    if (is_conservative(task.model) && fewest_agents(task.model, *task.question.subqueries.front().target) >= agents)
        return {{Evidence{}}, {Evidence{}}};
    return {{Evidence{}}, DiagramSearch(task, {}).evidence_below(agents, budget)};
}

}  // namespace recount::engine
