#include "support/system/child_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "support/errors.hpp"
#include "support/system/descriptors.hpp"

namespace recount {
namespace {

/// Ends the child's answer, so that a truncated answer is never taken for a complete one.
constexpr char end_mark = '\0';

/// The parent may be any program that uses the library. Its files must close when it closes them, and its signal
/// handlers must not run here.
[[noreturn]] void answer(int pipe_end, const std::function<std::string()>& job) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    sigset_t signals;
    sigfillset(&signals);
    sigprocmask(SIG_BLOCK, &signals, nullptr);
    const int output = close_all_but(pipe_end);
    try {
        _exit(write_all(output, job() + end_mark) == 0 ? 0 : 1);
    } catch (...) {
        _exit(1);
    }
}

class Child {
public:
    explicit Child(const std::function<std::string()>& job) {
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0) throw LimitReached("the system has no room for another pipe");
        for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
        id_ = fork();
        if (id_ == 0) answer(ends[1], job);
        close(ends[1]);
        output_ = ends[0];
        inherited_ = heap_bytes();
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    ~Child() {
        close(output_);
        if (id_ < 0) return;
        kill(id_, SIGKILL);
        while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
        }
    }

    [[nodiscard]] std::string read_answer(const Budget& budget) const {
        constexpr int milliseconds = 10;
        std::string text;
        std::array<char, 4096> block{};
        while (!text.ends_with(end_mark)) {
            budget.poll(std::max(heap_bytes(), inherited_) - inherited_);
            if (pollfd ready{output_, POLLIN, 0}; poll(&ready, 1, milliseconds) <= 0) continue;
            const ssize_t got = read(output_, block.data(), block.size());
            if (got < 0 && errno == EINTR) continue;
            if (got <= 0) throw LimitReached("a child process ended without an answer");
            text.append(block.data(), static_cast<std::size_t>(got));
        }
        text.pop_back();
        return text;
    }

private:
    [[nodiscard]] std::size_t heap_bytes() const {
        const Footprint now = footprint(std::to_string(id_));
        return now.resident - now.shared;
    }

    pid_t id_ = -1;
    int output_ = -1;
    std::size_t inherited_ = 0;
};

}  // namespace

std::string in_child_process(const Budget& budget, const std::function<std::string()>& job) {
    return Child(job).read_answer(budget);
}

}  // namespace recount
