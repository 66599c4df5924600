#pragma once

// A transition of a Petri net as rules. Each token is an agent.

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
    /// All the tokens of each of these places go to another, or are dropped, at once. `takes` and `gives` apply to the
    /// outcome.
    std::map<StateId, std::optional<StateId>> transfers;

    void test(StateId place, Interval range);
    /// Empties the place after the transition has taken from it, and before it gives. Call when `takes` is complete.
    void reset(StateId place);
    /// The bounds from `tests` and `takes`. Unless a transfer leads into a place, or out of one, from which it takes,
    /// the transition is enabled exactly if all are met.
    [[nodiscard]] std::vector<Bound> needs() const;
    /// `gives` minus `takes`.
    [[nodiscard]] Weights change() const;
    [[nodiscard]] bool keeps_tokens() const;
};

/// Why rules cannot express the transition; nothing if they can.
std::optional<std::string> obstacle(const Transition& transition);

/// The size of what `add_rules` tries to add.
struct Expansion {
    std::size_t rules = 0;
    std::size_t repeated_terms = 0;  ///< The movers and conditions of the rules after the first.
};

/// It builds no rule, so it is cheap even where those would not fit in memory. The arguments are as for `add_rules`.
Expansion expansion_of(const Transition& transition, bool by_tokens, const Model& model);

/// Adds rules that have the same steps as the transition, which must have no obstacle. With `by_tokens`, some token
/// takes each step, so that a net whose tokens observe each other stays in its class; the empty marking then has no
/// step.
void add_rules(const Transition& transition, bool by_tokens, Model& model);

}  // namespace recount::formats
