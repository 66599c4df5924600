#pragma once

// The native engine. Its functions recurse once for each state and variable, so call them on a Worker. They throw
// LimitReached when the budget is spent.

#include <functional>
#include <memory>

#include "model/evidence.hpp"
#include "model/result.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace recount::engine {

/// The ways to the sizes of a subquery. None is best on all models, so they race.
enum class Strategy : std::uint8_t {
    forward,   ///< post*(source) & target
    backward,  ///< source & pre*(target)
    superset,  ///< A simpler closed set around post*(source). It can only show that there is no member.
    plain,     ///< One configuration at a time, without diagrams. It finds runs, and cannot show that there is none.
    by_size,   ///< The first, for one size after another. It too only finds members, but of any set.
};

/// A member with the fewest agents of a set without closures, if it has one.
using MemberFinder = std::function<std::optional<Configuration>(const SetPtr&, const Budget&)>;

struct Settings {
    std::vector<Strategy> strategies{Strategy::forward, Strategy::backward, Strategy::superset, Strategy::plain,
                                     Strategy::by_size};
    bool shortcuts = true;
    Progress* progress = nullptr;
    /// Seconds to look for a witness with fewer agents once the verdict is known. Without it, about as long as the
    /// verdict took, or a second.
    std::optional<double> patience;
    /// For linear conditions that have no diagram. Without it, they are settled only where they have one.
    MemberFinder find_member;
};

/// What is known of a question that was given up.
struct Partial {
    Exploration explored;
    std::optional<Witness> witness;  ///< For the least of its sizes.
};

/// Answers one question, and keeps what it needs to justify the answer afterwards.
class Solver {
public:
    /// The model and the question must outlive the solver.
    Solver(const Model& model, const Question& question, Settings settings = {});
    ~Solver();

    /// Call once. `budget` must outlive the solver.
    Answer solve(const Budget& budget);
    AnswerEvidence certify(const Budget& budget);
    /// Both are meaningful after a limit too.
    [[nodiscard]] const Statistics& statistics() const;
    [[nodiscard]] const Partial& partial() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace recount::engine
