#include "cli/command_table.hpp"

#include <unistd.h>

#include "cli/settings.hpp"
#include "lsp/server.hpp"

namespace recount::cli {

Exit run_lsp(const Arguments& arguments, Terminal& terminal) {
    lsp::Options options{settings_of(arguments, terminal), arguments.seconds(Flag::save_timeout).value_or(0),
                         RECOUNT_VERSION, arguments.number(Flag::client_process, 1)};
    options.settings.progress = nullptr;
    // The protocol asks for the status 1 if the client leaves without a shutdown.
    return lsp::serve(STDIN_FILENO, STDOUT_FILENO, options) ? Exit::success : Exit::fails;
}

}  // namespace recount::cli
