#pragma once

// A transition of a Petri net that keeps the number of tokens, as rules. Each token is an agent.

#include <map>
#include <string>

#include "model/model.hpp"

namespace recount::formats {

using Tokens = std::map<StateId, Count>;

struct Transition {
    std::string title;  ///< How a message names it.
    std::size_t offset = 0;
    Tokens takes;
    Tokens gives;
    /// What each place must hold before the transition fires, whether it takes from there or not.
    std::map<StateId, Interval> tests;
    /// All the tokens of each of these places go to another, at once. `takes` and `gives` apply to the outcome.
    std::map<StateId, StateId> transfers;

    void test(StateId place, Interval range);
    /// The bounds from `tests` and `takes`. Without transfers, the transition is enabled exactly if all are met.
    [[nodiscard]] std::vector<Bound> needs() const;
    /// `gives` minus `takes`.
    [[nodiscard]] Weights change() const;
};

/// Why rules cannot express the transition; nothing if they can.
std::optional<std::string> obstacle(const Transition& transition);

/// Adds rules that have the same steps as the transition in every marking with a token. It must have no obstacle.
void add_rules(const Transition& transition, Model& model);

}  // namespace recount::formats
