#pragma once

// A server of the Language Server Protocol, version 3.17, for the model language.

#include "verify/settings.hpp"

namespace recount::lsp {

struct Options {
    verify::Settings settings;   ///< For a check that is asked for. Its memory limit is that of every job.
    double seconds_on_save = 0;  ///< For each check when a file is saved; 0 runs none.
    std::string version;
    std::optional<std::int64_t> client_process;  ///< The editor's, if the command line names it.
};

/// Serves until `exit`, the end of the input or the end of the editor's process, and returns whether `shutdown` came
/// first. `input` and `output` are descriptors.
bool serve(int input, int output, const Options& options);

}  // namespace recount::lsp
