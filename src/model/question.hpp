#pragma once

// Every query comes down to the sizes of one set. Both engines answer questions, and neither knows about queries.

#include <optional>
#include <vector>

#include "model/evidence.hpp"
#include "model/query.hpp"
#include "model/run.hpp"

namespace recount {

/// The runs from `source` to `target`; or, if `moves` is false, simply the members of `target`.
/// One of `starts` and `ends` is empty just if the other is. The sizes that count are those of `starts`, which in a
/// conservative model are also those of `ends`.
struct Subquery {
    bool moves = false;
    SetPtr source;
    SetPtr target;
    SetPtr within;  ///< If not null, the runs lie wholly in this set.
    SetPtr starts;  ///< source & pre*(target)
    SetPtr ends;    ///< post*(source) & target
    /// Optional: pre* of a set into which a witness is extended, as an illustration. No step may leave the target.
    SetPtr sequel;
    /// Sets X such that post*(X) occurs in the subquery's first set. A witness that begins in one such post* is shown
    /// with the run that leads there.
    std::vector<SetPtr> origins;

    /// Whether it has no post* or pre* but its own, so that a run can be checked without any evidence.
    [[nodiscard]] bool is_plain() const {
        return !source->has_closure && !target->has_closure && !(within && within->has_closure);
    }
    /// The set in which its runs start, or else its members.
    [[nodiscard]] const SetPtr& first_set() const { return moves ? source : target; }
    /// post* of its one origin, if the first set is a part of that; otherwise null.
    [[nodiscard]] SetPtr reached_part() const;
    /// The set in which all its witnesses start, lead-in included. Null if they may start in several places.
    [[nodiscard]] SetPtr witness_start() const;
    /// Whether its witnesses are runs from one set, which can be split by size.
    [[nodiscard]] bool has_sized_starts() const { return (moves || !origins.empty()) && witness_start(); }
};

Subquery runs_between(SetPtr source, SetPtr target, SetPtr within = {});
Subquery members_of(const SetPtr& set);

/// What is asked about the union of the subqueries. `maximum` asks for the largest value of a sum in `ends`, and
/// `description` for the set as cubes.
enum class Goal : std::uint8_t { emptiness, finiteness, sizes, maximum, description };

/// Says that a question has `simpler` in the place of its query's `goal`. A proof has to show that the `conserved` sums
/// hold at the `start`, that no step changes them, and that under them the two goals are the same.
struct ChangedGoal {
    SetPtr start;
    SetPtr goal;
    SetPtr simpler;
    std::vector<Sum> conserved;
};

/// Why each start reaches only finitely many configurations, in a model that is not conservative.
struct Boundedness {
    Weights sum;   ///< Of all counts, with positive weights. No rule raises it. If there is none, there is `reach`.
    SetPtr reach;  ///< post* of the starts, which is finite.
    Evidence evidence;  ///< For that.
};

struct Question {
    Goal goal = Goal::emptiness;
    std::vector<Subquery> subqueries;
    SetPtr population;  ///< For a cut-off: the set whose sizes are the ones that count.
    Weights objective;
    std::optional<ChangedGoal> changed_goal;
    std::size_t most_cubes = 0;                      ///< In a description; 0 for all.
    std::shared_ptr<const Boundedness> boundedness;  ///< If the question rests on that. A proof has to show it too.

    /// Whether it asks only if there is a run, or a member, of one plain subquery.
    [[nodiscard]] bool is_plain() const {
        return goal == Goal::emptiness && subqueries.size() == 1 && subqueries.front().is_plain();
    }
};

struct Witness {
    /// The first steps of a run, which lead from one of the subquery's origins to where the subquery's own run begins.
    struct LeadIn {
        std::size_t origin = 0;
        std::size_t steps = 0;
    };

    Run run;
    std::size_t subquery = 0;
    bool minimal = false;  ///< No witness starts with fewer agents. For a maximum: none that attains it.
    std::optional<LeadIn> lead_in;
};

/// The run of a witness without its lead-in.
Run own_run(const Model& model, const Witness& witness);

struct SetDescription {
    Sizes sizes;
    std::optional<std::string> count;  ///< In decimal, if the set is finite.
    std::vector<Cube> cubes;
    bool truncated = false;
};

struct Answer {
    bool empty = true;
    /// Exact, if the goal is sizes or finiteness; but of an infinite set only in a conservative model.
    Sizes sizes;
    /// Present if the set is not empty, unless the goal is finiteness or the maximum is unbounded.
    std::optional<Witness> witness;
    Sizes population;              ///< The sizes of the question's population.
    std::optional<Count> maximum;  ///< For that goal, unless the set is empty. It may be `unbounded`.
    std::optional<SetDescription> description;
    bool finite = true;  ///< For the goal of finiteness. A set with few sizes may have endless counters.
};

/// What `ensures` or any form of `cutoff` asks for.
Property asked_property(const Query& query);

/// The starts that count for `ensures` and `cutoff`.
SetPtr counted_starts(const Model& model, const Query& query);

/// Whether the query speaks of probability 1 in a model in which a start might reach infinitely many configurations.
bool needs_boundedness(const Model& model, const Query& query);

/// For `computes`, subquery b holds the inputs that should give output b and may fail to. Unless `bounded`, the
/// question of a property has only the runs after which it fails whatever the rates are. It cannot then be shown to
/// hold.
Question question_of(const Model& model, const Query& query, bool bounded = true);

/// The question of whether the subqueries have a member that starts in one set and ends in another.
Question narrowed(const Question& question, const SetPtr& start, const SetPtr& end);
/// The subquery without the witnesses whose starts have other sizes. In a model that is not conservative, it must have
/// a `witness_start`.
Subquery with_sizes(const Model& model, const Subquery& subquery, Interval sizes);
/// For a maximum: the question of whether the sum reaches this value.
Question attaining(const Question& question, Count value);

/// Whether the answer needs no evidence but its run.
bool is_settled_by_run(const Question& question, const Answer& answer);

/// Whether `answer` to the question of a query of this kind makes the query hold.
bool holds(QueryKind kind, const Answer& answer);

/// Whether a theorem says that the native engine ends on this question, given the time and the memory.
bool is_decidable(const Model& model, const Question& question);

struct Cutoff {
    bool positive = true;
    Count value = 1;
    Sizes bad_sizes;
    Sizes good_sizes;  ///< The other sizes that the initial set has.
};

Cutoff cutoff_of(const Answer& answer);

}  // namespace recount
