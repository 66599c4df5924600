#pragma once

#include "formats/net.hpp"

namespace recount::formats {

/// A model as a Petri net. The first places are its states; those that follow are helpers.
struct PetriNet {
    explicit PetriNet(const Model& model);

    /// The markings that stand for the members of `box` with this value in the register.
    [[nodiscard]] std::vector<Interval> markings(const Box& box, SymbolId value) const;

    NameTable<StateId> places;
    std::vector<Transition> transitions;
    std::vector<StateId> control;  ///< For each value of the register its place; for rbn, the place "idle".
    std::string preserved;         ///< In words.
};

}  // namespace recount::formats
