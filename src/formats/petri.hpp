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

/// Where the net starts: the source of the exported check, else whatever else the document offers, else nothing.
SetPtr initial_set(const Document& document);
/// Throws InputError unless the set is a union of one or more cubes.
std::vector<Box> boxes_of(const Document& document, const SetExpr& set);
/// The names of the places where a format allows them, and new ones elsewhere.
NameTable<StateId> identifiers(const NameTable<StateId>& places, bool (*allowed)(const std::string&));

}  // namespace recount::formats
