#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/errors.hpp"

namespace recount {

/// The bytes of a file, or of standard input if `path` is "-".
std::string read_bytes(const std::string& path);

/// The text of one input as every reader sees it: UTF-8 in composed form, with plain spaces, straight quotes and
/// line feeds, however it was saved.
class Source {
public:
    /// Throws InputError if the bytes are not text, or their encoding cannot be told.
    Source(std::string name, std::string bytes);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::string& text() const { return text_; }
    /// Set if the encoding is a guess.
    [[nodiscard]] const std::optional<Diagnostic>& doubt() const { return doubt_; }
    [[nodiscard]] Location at(std::size_t offset) const;
    [[noreturn]] void fail(std::size_t offset, const std::string& message) const {
        throw InputError(at(offset), message);
    }

private:
    void decode();
    void index_lines();

    std::string name_;
    std::string text_;
    std::vector<std::size_t> line_starts_;
    std::optional<Diagnostic> doubt_;
};

}  // namespace recount
