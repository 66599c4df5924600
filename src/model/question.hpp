#pragma once

// Every query comes down to the sizes of one set. Both engines answer questions, and neither knows about queries.

#include <optional>
#include <vector>

#include "model/query.hpp"

namespace recount {

/// The runs from `source` to `target`; or, if `moves` is false, simply the members of `target`.
/// A run keeps its number of agents, so `starts` and `ends` have the same sizes and an engine may take either.
struct Leg {
    bool moves = false;
    SetPtr source;
    SetPtr target;
    std::optional<StateId> absorbing;
    SetPtr starts;  ///< source & pre*(target)
    SetPtr ends;    ///< post*(source) & target
    /// Optional: pre* of a set that shows best what a run to the target leads to. No step may leave the target.
    SetPtr sequel;
};

Leg runs_between(SetPtr source, SetPtr target, std::optional<StateId> absorbing = {});
Leg members_of(const SetPtr& set);

/// What is asked about the union of the legs.
enum class Goal : std::uint8_t { emptiness, finiteness, sizes };

struct Question {
    Goal goal = Goal::emptiness;
    std::vector<Leg> legs;
};

struct Witness {
    Run run;
    std::size_t leg = 0;
    bool minimal = false;
};

struct Answer {
    bool empty = true;
    Sizes sizes;                     ///< Exact, unless the goal is emptiness.
    std::optional<Witness> witness;  ///< Present if the set is not empty, unless the goal is finiteness.
};

/// For `computes`, leg b holds the inputs that should give output b and may fail to.
Question question_of(const Model& model, const Query& query);

/// Whether `answer` to the question of a query of this kind makes the query hold.
bool holds(QueryKind kind, const Answer& answer);

struct Cutoff {
    bool positive = true;
    Count value = 1;
    Sizes bad_sizes;
};

Cutoff cutoff_of(const Sizes& bad_sizes);

}  // namespace recount
