#pragma once

// A server of the Language Server Protocol, version 3.17, for the model language.

#include <istream>

#include "verify/settings.hpp"

namespace recount::lsp {

struct Options {
    verify::Settings settings;   ///< For a check that is asked for. Its memory limit is that of every job.
    double seconds_on_save = 0;  ///< For each check when a file is saved; 0 runs none.
    std::string version;
};

/// Serves until `exit` or the end of the input, and returns whether `shutdown` came first. `output` is a descriptor.
bool serve(std::istream& input, int output, const Options& options);

}  // namespace recount::lsp
