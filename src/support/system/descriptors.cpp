#include "support/system/descriptors.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#ifdef __linux__
#include <sys/syscall.h>
#endif

namespace recount {

int write_all(int descriptor, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = write(descriptor, content.data(), content.size());
        if (written >= 0) content.remove_prefix(static_cast<std::size_t>(written));
        if (written < 0 && errno != EINTR) return errno;
    }
    return 0;
}

int close_all_but(int kept) {
    constexpr int moved = STDERR_FILENO + 1;
    dup2(kept, moved);
    for (int stream = 0; stream < moved; ++stream) {
        close(stream);
        open("/dev/null", O_RDWR);  // It gets the lowest free number.
    }
#ifdef SYS_close_range
    if (syscall(SYS_close_range, moved + 1, ~0U, 0) == 0) return moved;
#endif
    const long limit = sysconf(_SC_OPEN_MAX);
    for (int descriptor = moved + 1; descriptor < limit; ++descriptor) close(descriptor);
    return moved;
}

}  // namespace recount
