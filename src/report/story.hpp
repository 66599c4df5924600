#pragma once

// A witness as the rows that the text and the page both show.
//
// A run only counts agents. Agents in one state are interchangeable, so any choice of who moves gives a run of named
// agents. The mover is the agent that moved most recently, which keeps the action in one lane. The agent shown as seen
// by a guard is the one that has waited longest.

#include <string>

#include "model/question.hpp"

namespace recount::report {

/// What one agent has to do with a step.
struct Part {
    enum class Role : std::uint8_t { mover, receiver, seen, present };
    Role role = Role::present;
    std::size_t agent = 0;
    std::optional<StateId> from;
    std::optional<StateId> to;
};

struct Scene {
    enum class Kind : std::uint8_t { start, step, gap, end };
    Kind kind = Kind::start;
    std::string label;           ///< "start", a number or "end"; for a gap, a sentence.
    Step step;                   ///< Its receivers are those that users see.
    std::vector<Part> parts;     ///< If the story has lanes. At the start and the end, every agent is present.
    std::vector<Term> counts;    ///< The counts that have changed since the last scene; at the end, all but zeros.
    std::vector<Write> values;   ///< The same for the variables, beginning from their initial values.
    std::vector<Term> counters;  ///< The same for the counters and parameters.
    SetPtr guard;                ///< Of each `|` in the rule's guard, only the first side that the step meets.
    std::vector<bool> lanes;     ///< For each lane, whether it has begun and not ended.
    bool marked = false;         ///< The lead-in of the witness ends here.
};

struct Story {
    /// The number of agents that ever take part, if each has a lane, and then each firing is a step of its own; 0 if
    /// they are too many.
    std::size_t lanes = 0;
    std::vector<Scene> scenes;

    /// The states that are occupied in some scene, in order.
    [[nodiscard]] std::vector<StateId> states() const;
};

/// Of a run with more than `most_steps` steps, the middle is left out.
Story story_of(const Model& model, const Witness& witness, std::size_t most_steps);

}  // namespace recount::report
