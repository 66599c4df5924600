#pragma once

// A counter is a count like that of a state, so its updates need no kind of step of their own:
//
//     x := x + k    k movers arrive in x
//     x := x - k    k movers leave x; the guard, which sees what is left, is shifted to match
//     x := k        the rule sends a reliable letter that makes all of x leave, and then k movers arrive
//
// A rule that resets a counter and sends a letter of its own sends instead a new letter, which does both.

#include <map>
#include <tuple>

#include "model/model.hpp"

namespace recount {

class CounterRules {
public:
    explicit CounterRules(Model& model) : model_(model) {}

    /// The rule that does what `written` does, and makes the updates. They are in order of counter.
    Rule with_updates(Rule written, std::vector<Update> updates);
    /// The receptions of the letters that resets send. Call when the model has all its other receptions.
    [[nodiscard]] std::vector<Rule> implied_receptions() const;

private:
    /// The signal and the letter that a rule was written with, and the counters that it resets.
    using Reset = std::tuple<Signal, LetterId, std::vector<StateId>>;

    LetterId letter_for(const Reset& reset);

    Model& model_;
    std::map<Reset, LetterId> letters_;
};

/// The receivers of a step as users see them: without those that stand for a reset.
std::vector<Move> written_receivers(const Model& model, std::vector<Move> receivers);

/// Adds to the receivers that a user has given those that stand for the resets of `rule`, if it fires in `now`.
void add_implied_receivers(const Rule& rule, const Configuration& now, std::vector<Move>& receivers);

}  // namespace recount
