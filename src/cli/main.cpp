#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "cli/command_table.hpp"
#include "cli/help.hpp"
#include "cli/terminal.hpp"
#include "encodings/decide/methods.hpp"
#include "portfolio/tunables.hpp"
#include "support/suggest.hpp"
#include "support/system/worker.hpp"

namespace recount::cli {
namespace {

/// A first word that is no file, and nearly a command, is taken for a typo.
void refuse_mistyped_command(const std::string& word) {
    std::error_code error;
    if (word.find_first_of("./-") != std::string::npos || std::filesystem::exists(word, error)) return;
    std::vector<std::string> names;
    for (const Command& command : commands()) names.emplace_back(command.name);
    if (nearest_name(word, names)) throw InputError(unknown_name("command or file", word, names));
}

Exit dispatch(std::vector<std::string> words, Terminal& terminal) {
    if (words.empty()) {
        throw InputError("give a model file, as in 'recount three.rbn'; 'recount --help' lists the commands");
    }
    if (words.size() == 2 && words.front() == "help") words = {words.back(), "--help"};
    const std::string& first = words.front();
    if (first == "--version" || first == "--help" || first == "-h" || first == "help") {
        terminal.print(first == "--version" ? fmt::format("recount {}\nZ3 {}\n", RECOUNT_VERSION, smt::z3_version())
                                            : general_help());
        return Exit::success;
    }
    auto command = std::ranges::find(commands(), first, &Command::name);
    if (command == commands().end()) {
        refuse_mistyped_command(first);
        command = commands().begin();
    } else {
        words.erase(words.begin());
    }
    const Arguments arguments(*command, words);
    if (!arguments.has(Flag::help)) return command->run(arguments, terminal);
    terminal.print(command_help(*command));
    return Exit::success;
}

Exit run(const std::vector<std::string>& words) {
    Terminal terminal;
    Exit exit = Exit::success;
    try {
        if (const char* changes = std::getenv("RECOUNT_TUNE")) tuning::set(changes);
        // The depth of a set is limited, but a worker's stack does not depend on the user's ulimit.
        Worker(0, [&] { exit = dispatch(words, terminal); }).join();
        return exit;
    } catch (const InputError& error) {
        terminal.error({error.where(), error.what()});
        return Exit::bad_input;
    } catch (const OutputError& error) {
        terminal.error({{}, error.what()});
        return Exit::bad_input;
    } catch (const LimitReached& limit) {
        terminal.error({{}, limit.what()});
        return Exit::unknown;
    } catch (const std::exception& fault) {
        terminal.error({{}, std::string("a bug in recount: ") + fault.what()});
        return Exit::bug;
    }
}

}  // namespace
}  // namespace recount::cli

int main(int argc, char** argv) { return static_cast<int>(recount::cli::run({argv + 1, argv + argc})); }
