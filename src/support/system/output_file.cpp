#include "support/system/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/errors.hpp"
#include "support/system/descriptors.hpp"

namespace recount {
namespace {

/// Closes the descriptor. Returns 0, or the first error.
int write_and_close(int descriptor, std::string_view content, bool to_disk) {
    int error = write_all(descriptor, content);
    if (error == 0 && to_disk && fsync(descriptor) != 0) error = errno;
    return close(descriptor) != 0 && error == 0 ? errno : error;
}

mode_t permissions_for(const std::filesystem::path& path) {
    constexpr mode_t readable_and_writable = 0666;
    if (struct stat old{}; stat(path.c_str(), &old) == 0) return old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    const mode_t mask = umask(0);
    umask(mask);
    return readable_and_writable & ~mask;
}

}  // namespace

OutputFile::OutputFile(std::string path, const std::vector<std::string>& inputs)
    : name_(std::move(path)), target_(name_) {
    struct stat status {};
    const bool exists = stat(name_.c_str(), &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) fail(EISDIR);
    is_stream_ = exists && !S_ISREG(status.st_mode);
    if (is_stream_) return;
    for (const std::string& input : inputs) {
        struct stat other {};
        const bool known = (input == "-" ? fstat(STDIN_FILENO, &other) : stat(input.c_str(), &other)) == 0;
        if (exists && known && other.st_dev == status.st_dev && other.st_ino == status.st_ino) {
            throw InputError({name_}, "this file is an input, and is not written over");
        }
    }
    std::error_code error;
    target_ = std::filesystem::weakly_canonical(std::filesystem::absolute(target_, error), error);
    if (error || name_.empty()) fail(error ? error.value() : ENOENT);
    if (access(target_.parent_path().c_str(), W_OK) != 0 || (exists && access(target_.c_str(), W_OK) != 0)) fail(errno);
}

void OutputFile::fail(int error) const {
    throw InputError({name_}, "cannot write the file: " + std::generic_category().message(error));
}

void OutputFile::write(std::string_view content) const {
    std::string temporary = target_.parent_path() / ".recount-XXXXXX";
    const int descriptor = is_stream_ ? open(name_.c_str(), O_WRONLY | O_CLOEXEC) : mkstemp(temporary.data());
    if (descriptor < 0) fail(errno);
    if (!is_stream_) fchmod(descriptor, permissions_for(target_));
    int error = write_and_close(descriptor, content, !is_stream_);
    if (!is_stream_ && error == 0 && rename(temporary.c_str(), target_.c_str()) != 0) error = errno;
    if (!is_stream_ && error != 0) unlink(temporary.c_str());
    if (error != 0) fail(error);
}

}  // namespace recount
