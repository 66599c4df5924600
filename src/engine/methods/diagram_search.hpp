#pragma once

#include "engine/fixpoint/workspace.hpp"
#include "engine/methods/solver.hpp"

namespace recount::engine {

/// The sets of one subquery, as diagrams.
struct SubquerySets {
    Direction direction;
    const Evaluation* whole;    ///< Its `ends` going forward, and its `starts` going backward.
    const Evaluation* closure;  ///< Null for a subquery that does not move, as `source` is.
    const Evaluation* source;
    const Evaluation* target;
    /// Those of `whole`. If that is not exact: one with the fewest agents, if there is any.
    CountingSet members;
};

/// A size that no member of the set exceeds, if the diagrams should be told: they might otherwise not end, or a linear
/// condition might have none. Else `unbounded`.
Count ceiling_for(const Model& model, const SetExpr& finite, const std::vector<SetPtr>& others);

/// One strategy's work on a question.
class DiagramSearch {
public:
    DiagramSearch(const Model& model, const Question& question, const Settings& settings, std::vector<Coordinate> order,
                  const Budget& budget);

    /// Computes the sets of all subqueries, for all sizes.
    void solve(Direction direction);
    /// Goes through the sizes, and notes in `partial` what it finds. Returns true once that settles the question.
    bool solve_by_size(Partial& partial);
    /// Returns true if supersets show the only subquery to be empty. There are then no sets of the subquery.
    bool solve_by_supersets();
    /// Computes the sets of all subqueries for these sizes only.
    void solve(Interval sizes);

    /// The answer, but for its witness.
    Answer answer();
    /// A witness with the fewest agents. Some subquery must not be empty. `known` is a run of the first subquery that
    /// serves if it turns out to have that number.
    Witness witness(const Run* known = nullptr);

    /// Evidence for what `answer` says of each subquery.
    std::vector<Evidence> certify(const Answer& answer);
    /// Evidence that the subqueries have no members but those that were found.
    std::vector<Evidence> certify_upper_bounds();
    Evidence certify_population();
    /// The sizes that some subquery may have, going by its first set alone.
    Sizes candidate_sizes();

    Workspace& workspace() { return workspace_; }

private:
    void evaluate_subqueries(Direction direction, const CountingSet& island);
    SubquerySets evaluate_subquery(const Subquery& subquery, Direction direction, const Scope& scope);
    /// The members that a witness may end in, or going backward begin in.
    CountingSet witnessing(const SubquerySets& sets);
    const Evaluation& population();

    const Model& model_;
    const Question& question_;
    MemberFinder find_member_;
    const Budget& budget_;
    Workspace workspace_;
    Count ceiling_ = unbounded;
    std::vector<SubquerySets> subqueries_;
    std::optional<std::vector<CountingSet>> supersets_;
};

}  // namespace recount::engine
