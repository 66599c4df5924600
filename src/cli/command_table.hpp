#pragma once

// The commands and their options, each declared once. The parser, the help, the manual page and the completion script
// are all made from these tables.

#include "cli/options.hpp"
#include "cli/terminal.hpp"

namespace recount::cli {

const std::vector<Command>& commands();
const Option& option(Flag flag);

// The commands that give verdicts.
Exit run_check(const Arguments& arguments, Terminal& terminal);
Exit run_eval(const Arguments& arguments, Terminal& terminal);

// The commands that follow single runs.
Exit run_replay(const Arguments& arguments, Terminal& terminal);
Exit run_simulate(const Arguments& arguments, Terminal& terminal);

// The commands that write a model or a graph.
Exit run_graph(const Arguments& arguments, Terminal& terminal);
Exit run_synth(const Arguments& arguments, Terminal& terminal);
Exit run_export(const Arguments& arguments, Terminal& terminal);

// The language server.
Exit run_lsp(const Arguments& arguments, Terminal& terminal);

}  // namespace recount::cli
