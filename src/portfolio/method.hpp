// A method is one technique for answering a question. None is best on all models, so the scheduler runs a table of
// them.
#pragma once

#include <functional>
#include <memory>

#include "model/evidence.hpp"
#include "model/result.hpp"
#include "support/progress.hpp"
#include "support/transcript.hpp"

namespace recount::portfolio {

struct Result;

/// A question, and what every method may know about the circumstances. The model and the question outlive all attempts.
struct Task {
    const Model& model;
    const Question& question;
    Progress* progress = nullptr;
    /// Seconds to look for a smaller witness once the verdict is known. By default, as long as the verdict took.
    std::optional<double> patience;
    std::optional<Count> most_agents;  ///< The largest size that Z3 explores one by one.
    std::string smt_method = "auto";
    bool wants_obligations = false;
    bool native_too = true;  ///< Whether the native methods are asked as well as Z3.
    /// A member with the fewest agents of a set with linear conditions, for which there may be no diagram.
    std::optional<Configuration> (*find_member)(const Model&, const SetPtr&, const Budget&) = nullptr;
    /// The budget of the whole check, for what a method does before it runs.
    const Budget* limits = nullptr;

    // The scheduler sets the rest.

    /// If not null, the verdict is known from this witness, and only one with fewer agents is wanted.
    const Witness* known = nullptr;
    /// Puts a simpler question to the timed methods. Throws LimitReached if none answers.
    std::function<Result(const Question&, const Budget&)> ask;
    /// The order of the diagrams' levels. The first method that needs it leaves it here for the others.
    mutable std::shared_ptr<const std::vector<Coordinate>> order;

    [[nodiscard]] Task about(const Question& other) const {
        return {model,      other,       progress, patience, most_agents, smt_method, wants_obligations,
                native_too, find_member, limits};
    }
};

/// What is known of a question that is not settled.
struct Facts {
    Exploration explored;
    std::optional<Witness> witness;               ///< For the least of the sizes that were found.
    std::optional<std::vector<StateId>> growing;  ///< States that get ever more agents, if the start is infinite.
};

/// What one of Z3's methods has shown of its own answer. That is a second opinion beside the checker's. Its witness
/// still has to be shown to be a run.
struct OwnProof {
    Transcript obligations;
    std::string theorem;         ///< What it rests on, and no obligation checks.
    std::optional<Count> up_to;  ///< If it shows the answer only for the sizes up to this.
    AnswerEvidence evidence;     ///< What the search has left for the checker, if anything.

    /// Adds a proof that there is no better witness.
    void add(const std::string& claim, const OwnProof& bound) {
        obligations.comment(claim);
        obligations.add(bound.obligations);
        if (theorem.empty()) theorem = bound.theorem;
    }
};

/// One method's work on one task. Each function needs a Worker, and throws LimitReached at a limit.
class Attempt {
public:
    virtual ~Attempt() = default;

    /// Returns true once the verdict is known, and false if the method has nothing more to try. A timed method that has
    /// used up its slice is called again with a longer one.
    virtual bool run(const Budget& budget) = 0;
    /// Called once, and only on the winner, since a witness can cost more than the verdict did.
    virtual Answer answer(const Budget& budget) = 0;
    /// What the checker needs for that answer.
    virtual AnswerEvidence evidence(const Answer& answer, const Budget& budget) = 0;
    /// Takes no time, so it serves after a limit too.
    virtual void add_to(Statistics& /*statistics*/) {}

    Facts facts;
    std::optional<OwnProof> proof;
    double handicap = 1;  ///< A factor on all of its work in a race, for a task on which the method is seldom the best.
};

/// How a method gets its share of the machine.
enum class Clock : std::uint8_t {
    first,  ///< It takes linear time, so it runs alone before the others.
    work,   ///< It counts its work, and races the others of its kind.
    time,   ///< It cannot count its work, and gets slices of time.
};

struct Method {
    std::string_view name;
    Clock clock = Clock::work;
    /// With `Clock::work`, a factor on its work beyond `tuning::free_start`. With `Clock::time`, one on its slices.
    double weight = 1;
    /// Null if the method does not apply to the task.
    std::function<std::unique_ptr<Attempt>(const Task&)> start;
};

struct Result {
    std::string method;
    std::unique_ptr<Attempt> attempt;
    Answer answer;
};

}  // namespace recount::portfolio
