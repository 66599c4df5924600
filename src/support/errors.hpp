#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace recount {

/// A place in an input, with the text of its line. Lines and columns count characters from 1; 0 means "not known".
struct Location {
    std::string file;
    std::size_t line = 0;
    std::size_t column = 0;
    std::string text;
    std::size_t offset = 0;  ///< In bytes, in the text of the `Source`.
};

struct Diagnostic {
    Location where;
    std::string message;
};

/// The input or the request is wrong, and the user can mend it.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& message) : InputError({}, message) {}
    InputError(Location where, const std::string& message) : std::runtime_error(message), where_(std::move(where)) {}
    [[nodiscard]] const Location& where() const { return where_; }

private:
    Location where_;
};

/// Work was given up. The answer is unknown, and the message is the reason.
class LimitReached : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Returns the result of `job`, and rethrows an overflow or a failed allocation as LimitReached.
template <class Job>
auto with_plain_limits(const Job& job) try {
    return job();
} catch (const std::overflow_error& limit) {
    throw LimitReached(limit.what());
} catch (const std::bad_alloc&) {
    throw LimitReached("the system has no more memory");
}

/// Evidence does not show what it was offered for: a bug in recount.
class Refuted : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

}  // namespace recount
