#include "lsp/client_input.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <limits>

namespace recount::lsp {
namespace {

// The signal 0 is not delivered. Another user's process gives the error EPERM, and is alive.
bool has_ended(std::int64_t process) {
    if (process > std::numeric_limits<pid_t>::max()) return true;
    return kill(static_cast<pid_t>(process), 0) != 0 && errno == ESRCH;
}

}  // namespace

void ClientInput::watch(std::int64_t process) {
    if (process >= 1) watched_.push_back(process);
}

ClientInput::int_type ClientInput::underflow() {
    constexpr int milliseconds = 500;
    constexpr int for_ever = -1;
    while (true) {
        pollfd input{descriptor_, POLLIN, 0};
        if (poll(&input, 1, watched_.empty() ? for_ever : milliseconds) <= 0) {
            if (std::ranges::any_of(watched_, has_ended)) return traits_type::eof();
            continue;
        }
        const ssize_t got = read(descriptor_, block_.data(), block_.size());
        if (got < 0 && (errno == EINTR || errno == EAGAIN)) continue;
        if (got <= 0) return traits_type::eof();
        setg(block_.data(), block_.data(), block_.data() + got);
        return traits_type::to_int_type(block_.front());
    }
}

}  // namespace recount::lsp
