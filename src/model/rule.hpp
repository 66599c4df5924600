#pragma once

#include <optional>
#include <span>

// There is one kind of rule. Silent moves, `sees`, `read`, `write` and the updates of counters are cases of it.

#include "model/set_expr.hpp"

namespace recount {

/// How a part of the guard or the writes was spelled. It shows in text and JSON, and means nothing more.
struct Shorthand {
    enum class Kind : std::uint8_t { none, sees, read, write };
    Kind kind = Kind::none;
    std::uint32_t operand = 0;  ///< The state that is seen, or the register's value.
};

/// `x := x + amount`; or `x := amount`, if it is a reset.
struct Update {
    StateId counter{};
    Count amount = 0;
    bool resets = false;

    auto operator<=>(const Update&) const = default;
};

struct CounterUse;

/// One atomic step: distinct agents are taken out of the sources; the guard is asked of the agents that are left and
/// of the shared variables; those agents hear the letter; the writes happen; and the movers arrive in the targets.
struct Rule {
    std::optional<StateId> from;  ///< Of the first mover. A step of the environment has neither.
    std::optional<StateId> to;
    Signal signal = Signal::none;
    LetterId letter{};
    SetPtr guard;                ///< A set without post* or pre*; null for `true`.
    std::vector<Write> writes;   ///< In order of variable, each at most once.
    std::vector<Move> partners;  ///< The movers after the first.
    Shorthand shorthand;
    std::shared_ptr<const CounterUse> counter_use;  ///< Null unless its text updates a counter, or it `is_implied`.

    [[nodiscard]] bool is_reception() const { return signal == Signal::reception; }
    [[nodiscard]] bool is_broadcast() const { return signal == Signal::lossy || signal == Signal::reliable; }
    /// How many movers leave each state, and how many arrive. One that stays where it is counts in both.
    [[nodiscard]] Weights sources() const;
    [[nodiscard]] Weights targets() const;
    /// One entry of `sources`.
    [[nodiscard]] Count movers_in(StateId state) const;
    /// Targets minus sources.
    [[nodiscard]] Weights effect() const;
    /// The first mover, if there is one, and then the partners.
    [[nodiscard]] std::vector<Move> movers() const;
    /// Whether exactly one agent takes part, and is in some state both before and after.
    [[nodiscard]] bool has_one_mover() const { return from && to && partners.empty(); }

    /// The rule as users see it: without what stands for its `updates`.
    [[nodiscard]] const Rule& as_written() const;
    [[nodiscard]] std::span<const Update> updates() const;
    /// Whether it is a reception that was added for a reset, and that users never see.
    [[nodiscard]] bool is_implied() const { return is_reception() && counter_use; }

    /// How the rule was spelled does not count.
    std::strong_ordering operator<=>(const Rule& other) const;
    bool operator==(const Rule& other) const { return std::is_eq(*this <=> other); }
};

/// What the text of a rule says about counters. Like a shorthand it is only shown; see counters.hpp.
struct CounterUse {
    Rule rest;
    /// In order of counter, each at most once. The instances of a rule such as `do x[_] := 0` share one list.
    std::shared_ptr<const std::vector<Update>> updates;
};

/// `p -> q : sees o`, `p -> q : read d` and `p -> q : write d`. The register is variable 0.
Rule observing_rule(StateId from, StateId to, StateId seen);
Rule reading_rule(StateId from, StateId to, ValueId value);
Rule writing_rule(StateId from, StateId to, ValueId value);

/// The o of a guard that is exactly `o >= 1`, however it was spelled.
std::optional<StateId> observed_state(const Rule& rule);
/// The value that a guard asks for, if it is exactly the test of one variable for one value.
std::optional<ValueId> read_value(const Rule& rule);

/// The members of a set without post* or pre*, with `change` added to their counts. What the result says where a count
/// is below its change is left open.
SetPtr shifted(const SetPtr& set, const Weights& change);

/// The configurations in which a rule that is no reception can fire.
SetPtr enabled_set(const Rule& rule);

}  // namespace recount
