#pragma once

// An editor that crashes may leave the server's input open, since the processes that it started inherit the pipe. The
// protocol therefore names the editor's process, and asks the server to end when that has ended.

#include <array>
#include <cstdint>
#include <streambuf>
#include <vector>

namespace recount::lsp {

/// The bytes of a descriptor. They also end once no more are waiting and a watched process is gone.
class ClientInput : public std::streambuf {
public:
    explicit ClientInput(int descriptor) : descriptor_(descriptor) {}

    /// A number below 1 names no single process, and is not watched.
    void watch(std::int64_t process);

private:
    int_type underflow() override;

    int descriptor_;
    std::vector<std::int64_t> watched_;
    std::array<char, 65536> block_{};
};

}  // namespace recount::lsp
