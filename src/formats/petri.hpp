#pragma once

#include "formats/transition.hpp"
#include "model/analysis/boxes.hpp"
#include "model/query.hpp"

namespace recount::formats {

/// A model as a Petri net. The first places are its states, counters and parameters; those that follow are helpers.
struct PetriNet {
    /// Throws InputError for a rule that the net cannot carry. Only `with_resets` may a transition empty a place.
    explicit PetriNet(const Document& document, bool with_resets = false);

    [[nodiscard]] StateId place_of(VariableId variable, ValueId value) const {
        return StateId{first_values[variable] + static_cast<std::uint32_t>(value)};
    }
    /// Bounds on each place. A marking with one token for each shared variable meets them exactly if it stands for a
    /// member of `box`.
    [[nodiscard]] std::vector<Interval> markings(const Box& box) const;

    NameTable<StateId> places;
    std::vector<Transition> transitions;
    std::optional<StateId> idle;        ///< Marked unless a broadcast is under way.
    std::vector<StateId> first_values;  ///< The places of a variable's values follow one another.
    std::string preserved;              ///< What the net preserves of the model, in words.
};

/// Whether the text has the note on what is preserved, with which the export of a net begins.
bool is_exported_net(std::string_view text);

/// The source of the exported check. Without one: the set Initial, the start of another check, a protocol's inputs, or
/// the marking without agents.
SetPtr initial_set(const Document& document);
/// Throws InputError unless the set is a union of one or more cubes.
std::vector<Box> boxes_of(const Document& document, const SetExpr& set);
/// Each shared variable keeps only the first value that the box, which is not empty, allows.
Box with_first_values(Box box);
/// The name of each place if it is `allowed`, and otherwise a fresh one.
NameTable<StateId> identifiers(const NameTable<StateId>& places, bool (*allowed)(const std::string&));

}  // namespace recount::formats
