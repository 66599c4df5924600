#pragma once

#include "engine/events/program.hpp"

namespace recount::engine {

/// What the receivers of one letter do in one step. All its senders share it.
struct Hearing {
    Hearing(const Layout& layout, const std::vector<RuleId>& receptions, bool reliable, Direction direction);

    Program program;
    std::vector<Level> levels;  ///< The levels that the program tests or changes, in order.
    bool reliable;
};

/// The states that an agent must leave when it hears a reliable broadcast with these receptions.
std::vector<StateId> forced_states(const Model& model, const std::vector<RuleId>& receptions);

}  // namespace recount::engine
