#pragma once

#include "cli/options.hpp"
#include "cli/terminal.hpp"
#include "model/query.hpp"

namespace recount::cli {

Exit run_check(const Arguments& arguments, Terminal& terminal);
Exit run_eval(const Arguments& arguments, Terminal& terminal);
Exit run_replay(const Arguments& arguments, Terminal& terminal);
Exit run_graph(const Arguments& arguments, Terminal& terminal);
Exit run_synth(const Arguments& arguments, Terminal& terminal);
Exit run_simulate(const Arguments& arguments, Terminal& terminal);
Exit run_export(const Arguments& arguments, Terminal& terminal);

/// Reads a file and shows its warnings. Its checks are those that -q and --only choose.
Document open_document(const std::string& path, const Arguments& arguments, Terminal& terminal);
/// A set given on the command line. Errors in it point to `origin`.
SetPtr given_set(const Document& document, const std::string& origin, const std::string& text);
std::size_t memory_limit(const Arguments& arguments);

}  // namespace recount::cli
