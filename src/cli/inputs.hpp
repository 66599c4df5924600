#pragma once

// What a command reads: files, and the queries and sets that its options give.

#include "cli/options.hpp"
#include "cli/terminal.hpp"
#include "model/query.hpp"

namespace recount::cli {

/// Reads a file and shows its warnings. Only the checks that -q and --only choose are kept. With `linted`, it also
/// warns of states and rules that no run from the start of a check can use.
Document open_document(const std::string& path, const Arguments& arguments, Terminal& terminal, bool linted = false);
/// Reads a set that is given on the command line, and shows its warnings. A `counting` set can be listed as cubes.
SetPtr given_set(const Document& document, const Source& text, Terminal& terminal, bool counting = false);

}  // namespace recount::cli
