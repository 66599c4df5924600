#pragma once

// Z3 as an engine of its own. Nothing here knows what the native engine found.

#include <functional>

#include "model/result.hpp"
#include "support/budget.hpp"
#include "support/transcript.hpp"

namespace recount::smt {

enum class Method : std::uint8_t { automatic, bounded, symbolic, chc, flow };

struct SearchSettings {
    Method method = Method::automatic;
    /// The most agents that are explored one size at a time. Without it, a finite source is explored whole.
    std::optional<Count> most_agents;
    Transcript* transcript = nullptr;
    /// Seconds for making a witness smaller. Without it, as long as the verdict took, or a second.
    std::optional<double> patience;
    /// Called between two turns, with the seconds that the last one took. It may make Z3 wait.
    std::function<void(double)> between_turns;
    /// Gives a run from the same start to the subquery's target that is easier to follow. It need not be trusted.
    std::function<Run(const Subquery&, Run, const Budget&)> shorten;
};

struct Decision {
    std::optional<Answer> answer;
    Confirmation confirmation;
    std::string method;  ///< The one that gave the answer.
    std::string reason;  ///< Why there is none.
    Exploration explored;
    std::optional<Witness> found;  ///< Without an answer: a run for the smallest bad size of a cut-off.
    double seconds_to_verdict = 0;
    double patience = 0;  ///< The seconds after that for which a smaller witness was worth waiting.
};

/// Whether the question has no post* or pre* but its own.
bool is_plain(const Question& question);
/// What Z3 should try beside the native engine; nothing if it could only explore one size after another.
std::optional<Method> racing_method(const Model& model, const Question& question, Method wanted);

/// Never throws LimitReached: a limit is a reason.
Decision decide(const Model& model, const Question& question, const SearchSettings& settings, const Budget& budget);

/// Explores sizes 0, 1, 2 and so on, up to `most_agents` or until the budget is spent. For emptiness it stops at the
/// first member.
Exploration explore(const Model& model, const Question& question, Count most_agents, const Budget& budget);

/// The bytes that Z3 has in use, in the whole process.
std::size_t z3_memory();
std::string z3_version();

}  // namespace recount::smt
