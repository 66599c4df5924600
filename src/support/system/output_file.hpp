#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace recount {

/// A file that is replaced whole or not at all.
class OutputFile {
public:
    /// Throws InputError at once if the path is one of `inputs`, or plainly cannot be written.
    OutputFile(std::string path, const std::vector<std::string>& inputs);

    void write(std::string_view content) const;

private:
    [[noreturn]] void fail(int error) const;

    std::string name_;
    std::filesystem::path target_;  ///< With links followed.
    bool is_stream_ = false;        ///< A device or a pipe, which cannot be replaced.
};

}  // namespace recount
