#include "cli/commands/graphviz.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>

#include "support/budget.hpp"

#ifndef __GLIBC__
extern "C" char** environ;
#endif

namespace recount::cli {
namespace {

using TemporaryFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Returns 0 if it could not be started.
pid_t start_dot(std::FILE* input, std::FILE* output) {
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&streams, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::string program = "dot";
    std::string format = "-Tsvg";
    const std::array<char*, 3> words{program.data(), format.data(), nullptr};
    pid_t child = 0;
    const int error = posix_spawnp(&child, program.c_str(), &streams, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&streams);
    return error == 0 ? child : 0;
}

bool succeeds_in_time(pid_t child) {
    constexpr double most_seconds = 10;
    const Budget budget(nullptr, most_seconds);
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (budget.spent()) kill(child, SIGKILL);
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace

report::Drawing draw(const std::string& graph) {
    const TemporaryFile input(std::tmpfile(), std::fclose);
    const TemporaryFile output(std::tmpfile(), std::fclose);
    if (!input || !output || std::fputs(graph.c_str(), input.get()) < 0 || std::fseek(input.get(), 0, SEEK_SET) != 0) {
        return {"", "no temporary file could be written for Graphviz"};
    }
    const pid_t child = start_dot(input.get(), output.get());
    if (child == 0) return {"", "Graphviz's program dot is not installed"};
    if (!succeeds_in_time(child)) return {"", "Graphviz failed, or took too long"};
    std::rewind(output.get());
    report::Drawing drawing{"", "Graphviz gave no picture"};
    for (int c = 0; (c = std::fgetc(output.get())) != EOF;) drawing.svg += static_cast<char>(c);
    return drawing;
}

}  // namespace recount::cli
