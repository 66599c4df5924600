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
#include "model/shifter.hpp"

namespace recount {

class CounterRules {
public:
    explicit CounterRules(Model& model) : model_(model) {}

    /// What a list of updates comes to. Any number of rules can share it.
    struct Change {
        std::shared_ptr<const std::vector<Update>> updates;
        std::vector<Move> movers;
        Weights lowered;
        const std::vector<StateId>* reset = nullptr;  ///< Null if no counter is reset.
        std::size_t reset_number = 0;                 ///< The same for the changes that reset the same counters.
    };

    /// The updates are in order of counter.
    Change change_of(std::vector<Update> updates);
    /// The rule that does what `written` does, and makes the change. It must become the next rule of the model, if any
    /// more are added. Throws LimitReached if a bound of the shifted guard does not fit in a count.
    Rule with_updates(Rule written, const Change& change);

    /// What shifting the guards has cost so far, in the terms of `limits::expanded_terms`.
    [[nodiscard]] std::size_t shifted_terms() const { return shifted_terms_; }
    /// A lower bound on the number of receptions that the resets so far imply.
    [[nodiscard]] std::size_t least_implied() const { return least_implied_; }

    /// Adds the receptions of the letters that resets send; call when the model has all its other rules. If it would
    /// then have more than `most` rules, nothing is added, and the result is a rule whose reset is one too many.
    [[nodiscard]] std::optional<RuleId> add_implied_receptions(std::size_t most);

private:
    /// The signal and the letter that a rule was written with, and the `reset_number` of its change.
    using Reset = std::tuple<Signal, LetterId, std::size_t>;
    struct ResetLetter {
        LetterId letter{};
        const std::vector<StateId>* counters = nullptr;
        RuleId first_sender{};
    };

    LetterId letter_for(const Rule& written, const Change& change);
    SetPtr shifted_guard(const SetPtr& guard, const Weights& lowered);

    Model& model_;
    std::map<std::vector<StateId>, std::size_t> reset_numbers_;
    std::map<Reset, ResetLetter> letters_;
    /// The shifter of the last rule. The instances of a rule mostly lower the same counters, and then share their named
    /// sets.
    Shifter shifter_{{}};
    std::size_t shifted_terms_ = 0;
    std::size_t least_implied_ = 0;
};

/// The receivers of a step as users see them: without those that stand for a reset.
std::vector<Move> written_receivers(const Model& model, std::vector<Move> receivers);

/// Adds to the receivers that a user has given those that stand for the resets of `rule`, if it fires in `now`.
void add_implied_receivers(const Rule& rule, const Configuration& now, std::vector<Move>& receivers);

}  // namespace recount
