#pragma once

// What is reported about a check or a set.

#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/question.hpp"
#include "support/progress.hpp"

namespace recount {

enum class Verdict : std::uint8_t { holds, fails, unknown };

enum class Prover : std::uint8_t { checker, z3 };

/// What a proof can leave out: something that is printed beside the verdict, or a theorem that it takes as given.
enum class Claim : std::uint8_t { predicate, minimal, count, run, theorem };
using Claims = std::set<Claim>;

struct Confirmation {
    enum class Level : std::uint8_t { none, bounded, proved, refuted };
    Level level = Level::none;
    Count up_to = 0;             ///< For `bounded`: Z3 agrees on every size up to this.
    std::string detail;          ///< Why there is no proof, or what was refuted.
    std::set<Prover> proved_by;  ///< For `proved`.
    Claims unproved;
};

struct Effort {
    double native_seconds = 0;
    double smt_seconds = 0;
    Statistics statistics;
};

/// What was seen by looking at one size after another.
struct Exploration {
    Count up_to = -1;  ///< Every size up to this was explored in full.
    Sizes sizes;       ///< The explored sizes that the set has.
};

struct CheckResult {
    Check check;
    Verdict verdict = Verdict::unknown;
    std::string reason;  ///< For an unknown verdict.
    std::vector<std::string> decided_by;
    Confirmation confirmation;
    std::optional<Cutoff> cutoff;
    std::optional<Count> maximum;  ///< Of `max`, unless the start is empty. It may be `unbounded`.
    std::optional<Witness> witness;
    std::optional<Witness> opposing_witness;  ///< What the other side found, if the two disagree.
    std::optional<std::string> predicate;     ///< What a well-specified protocol computes.
    std::optional<Exploration> explored;      ///< For an unknown verdict: the sizes that are settled.
    std::vector<std::string> invariant;       ///< With --explain: conditions which, joined by `&`, are inductive.
    std::string no_invariant;                 ///< With --explain: why there is none.
    /// With --explain: the sums that go down on the way to the goal. There are none if the goal is always near.
    std::optional<std::vector<Weights>> descent;
    /// For an unknown verdict from an infinite start: the states that hold ever more agents at the small sizes.
    std::optional<std::vector<StateId>> growing;
    Effort effort;
    std::optional<SetDescription> description;  ///< For `eval`, whose set is the first of the query.
};

struct ReplayedRun {
    std::string name;  ///< Of its check; empty for a bare witness.
    std::size_t steps = 0;
    std::optional<RunFault> fault;
};

/// Of a population protocol, for each run that reached the target when pairs of agents meet at random.
struct Durations {
    std::vector<double> interactions;   ///< The meetings, also those in which nothing happens.
    std::vector<double> parallel_time;  ///< The interactions, divided by the number of agents.
};

/// What random runs did.
struct Estimate {
    std::uint64_t seed = 0;
    std::uint64_t step_limit = 0;
    std::vector<std::uint64_t> steps;  ///< For each run that reached the target, in order.
    std::uint64_t deadlocked = 0;
    std::uint64_t cut_short = 0;  ///< By the step limit.
    std::string reason;           ///< Why there are fewer runs than were asked for.
    std::optional<Durations> durations;

    [[nodiscard]] std::uint64_t runs() const { return steps.size() + deadlocked + cut_short; }
};

inline std::string_view name_of(Verdict verdict) {
    return verdict == Verdict::holds ? "holds" : verdict == Verdict::fails ? "fails" : "unknown";
}

inline std::string_view name_of(Prover prover) { return prover == Prover::checker ? "checker" : "z3"; }

inline std::string_view name_of(Claim claim) {
    constexpr std::array<std::string_view, 5> names{"predicate", "minimal", "count", "run", "theorem"};
    return names.at(static_cast<std::size_t>(claim));
}

inline std::string_view name_of(Confirmation::Level level) {
    constexpr std::array<std::string_view, 4> names{"none", "bounded", "proved", "refuted"};
    return names.at(static_cast<std::size_t>(level));
}

}  // namespace recount
