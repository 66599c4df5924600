#pragma once

// Seeded random checks for the tests of the exports, each with all that the oracle reaches from its start.
//
// Half of the models come from the generator of the soak, with most guards moved into named sets. The others come from
// the generator of the reference reader, which has families, quantifiers, constants and odd names.

#include <optional>
#include <set>

#include "model/query.hpp"

namespace recount::testing {

using Configurations = std::set<Configuration>;

struct ExportCase {
    std::string text;           ///< The seed and the file, for repeating a failure by hand.
    Document document;          ///< It has one check, which every export with a check can take.
    std::optional<Count> size;  ///< The number of agents to start with, if the start has no bound.
    SetPtr target;
    Configurations starts;
    bool skips_a_start = false;  ///< The check is `ensures always`, and leaves out a start that has no agents.
    Configurations reached;
};

enum class Forms : std::uint8_t {
    all,
    of_nets  ///< Mostly rules and starts that a Petri net can carry.
};

/// The first cases in which the model moves, and reaches few enough configurations to list them. There are `usual`
/// many, times the number in the environment variable RECOUNT_EXPORT_ROUNDS if that is set.
std::vector<ExportCase> export_cases(std::size_t usual, Forms forms);

/// All that the starts reach by the oracle's steps; nothing if that is more than `most`.
std::optional<Configurations> all_reached(const Model& model, const Configurations& starts, std::size_t most);
Configurations members_among(const Configurations& configurations, const SetExpr& set);

/// The counts and then the values, which is the order of the variables in Promela and in Horn clauses.
std::vector<Count> coordinates_of(const Configuration& configuration);

/// What a shell command prints, errors included, in a fresh directory where the file `input` holds this text.
std::string output_of_tool(const std::string& command, const std::string& input);

}  // namespace recount::testing
