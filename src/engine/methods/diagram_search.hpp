// The common part of the methods that compute the sets of a question as diagrams.
#pragma once

#include <deque>

#include "engine/witness/construction.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/method.hpp"

namespace recount::engine {

const std::vector<Coordinate>& level_order(const portfolio::Task& task);

/// An attempt with diagrams of its own. Each of its jobs runs `under` the budget that it is given.
class DiagramAttempt : public portfolio::Attempt {
public:
    explicit DiagramAttempt(const portfolio::Task& task);
    void add_to(Statistics& statistics) override { workspace.add_to(statistics); }

private:
    Budget between_jobs_;

public:
    Workspace workspace;
};

class DiagramSearch : public DiagramAttempt {
public:
    /// Without a direction it goes forward, through one size after another.
    DiagramSearch(const portfolio::Task& task, std::optional<Direction> direction)
        : DiagramAttempt(task), task_(task), direction_(direction) {}

    bool run(const Budget& budget) override;
    Answer answer(const Budget& budget) override;
    AnswerEvidence evidence(const Answer& answer, const Budget& budget) override;
    /// Evidence that no witness has fewer agents; none if that costs much more than the verdict did.
    std::vector<Evidence> evidence_below(Count agents, const Budget& budget);

protected:
    /// Computes the sizes up to `ceiling`, which may be -1. The larger members of the first subquery are those of
    /// `beyond`, as far as the goal needs them, and `add_bounds` must show that.
    void settle_up_to(Count ceiling, Direction direction, const CountingSet& beyond);
    virtual void add_bounds(std::size_t /*subquery*/, NodeCopier& /*copier*/) {}

    portfolio::Task task_;
    const Question& question_ = task_.question;
    const Layout& layout_ = workspace.layout();
    const bool conservative_ = is_conservative(task_.model);
    std::deque<Subquery> narrowed_;  ///< The sets that were made up on the way, which the evaluator refers to.
    std::vector<SubquerySets> subqueries_;

private:
    bool solve_all_sizes();
    bool solve_by_size();
    /// The sizes that some subquery may have, going by its first set alone.
    Sizes candidate_sizes();
    void evaluate(Direction direction, Interval sizes);
    SubquerySets evaluate(const Subquery& subquery, Direction direction, const Scope& scope);
    /// For a model that is not conservative: the starts of the subquery's runs that have these sizes.
    SubquerySets evaluate_starts(const Subquery& subquery, Interval sizes);
    SubquerySets evaluate_as_scoped(const Subquery& subquery, Direction direction, const Scope& scope);
    /// Whether the members that were found show the size at which each witness starts.
    [[nodiscard]] bool shows_start_sizes() const;
    const Evaluation& population();
    /// A witness with the fewest agents. Some subquery must not be empty.
    Witness witness();
    Evidence certify(std::size_t index, const Answer& answer);
    /// Evidence that the subqueries have no members but those that were found.
    std::vector<Evidence> certify_upper_bounds();
    Evidence certify_population();

    std::optional<Direction> direction_;
    Count ceiling_ = unbounded;  ///< No larger size has been computed.

    bool has_beyond_ = false;  ///< Whether something else is known of the larger sizes.
};

/// For a method that has found a run of `subquery` without diagrams: the answer, with the run shortened.
Answer answer_from_run(const Model& model, const Subquery& subquery, Witness witness, const Budget& budget);
/// The evidence for such an answer. The run needs none, but the claim that it has the fewest agents does.
AnswerEvidence evidence_for_run(const portfolio::Task& task, const Witness& witness, const Budget& budget);

}  // namespace recount::engine
