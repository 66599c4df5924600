#pragma once

// A model as a Petri net that can do all that the model can, and perhaps more. There is a place for each state, and one
// for each value of a shared variable, which holds a token while the variable has that value. A reception is a
// transition of its own. Of a guard, only what it asks to be present is kept.

#include <optional>
#include <set>

#include "encodings/terms.hpp"

namespace recount::smt::flows {

/// The states come first, under their own numbers.
using Place = std::size_t;
/// In order.
using Places = std::vector<Place>;

struct Transition {
    struct Change {
        Place place;
        Interval amount;  ///< More than one number only for a write that does not know the old value.
    };

    RuleId rule{};
    std::vector<Change> changes;
    /// Each of these sets of places has a token just before a firing, or just after it.
    std::vector<Places> needs;
    std::vector<Places> leaves;
};

struct Net {
    struct Letter {
        std::vector<std::size_t> senders;
        std::vector<std::size_t> receptions;
    };

    Net(const Model& source, const Budget& budget);

    [[nodiscard]] std::size_t places() const { return first_value.back(); }
    /// The position of the place's state or variable in `Terms::coordinates`.
    [[nodiscard]] std::size_t coordinate(Place place) const;
    [[nodiscard]] Count tokens(const Configuration& configuration, Place place) const;
    [[nodiscard]] z3::expr tokens(const Terms& terms, Place place) const;
    [[nodiscard]] std::string name(Place place) const;
    [[nodiscard]] const Rule& rule(std::size_t transition) const { return model.rules[transitions[transition].rule]; }
    /// All rules for which these transitions stand, in order.
    [[nodiscard]] std::vector<RuleId> rules_of(const std::set<std::size_t>& chosen) const;
    /// The variable and the value of a place that is no state.
    [[nodiscard]] Write value_at(Place place) const;

    const Model& model;
    std::vector<Place> first_value;  ///< Of each variable, and then the number of places.
    std::vector<Transition> transitions;
    /// Rules that differ only in the order of their movers share one. A rule that can change nothing has none.
    std::vector<std::optional<std::size_t>> transition_of;
    std::vector<Letter> letters;
};

}  // namespace recount::smt::flows
