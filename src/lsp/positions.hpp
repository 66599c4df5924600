#pragma once

// The protocol counts lines from 0, and columns in UTF-16 units of the text as the editor has it. A `Source` has the
// same lines, but it composes accents and drops invisible characters, so its columns differ.

#include <string_view>
#include <vector>

#include "lsp/channel.hpp"
#include "support/errors.hpp"

namespace recount::lsp {

/// The position under the key, as a copy that is made of numbers alone, however deep the client's value is.
Json position_in(const Json& holder, const char* key);

class Positions {
public:
    /// The editor's text, which must outlive this object.
    explicit Positions(std::string_view text);

    /// The offset in the editor's text. A position beyond the end of its line, or of the text, stands for that end.
    [[nodiscard]] std::size_t offset(const Json& position) const;
    /// The offset in the text of a `Source`.
    [[nodiscard]] std::size_t source_offset(const Json& position, std::string_view source_text) const;
    [[nodiscard]] Json position(const Location& where) const;

private:
    [[nodiscard]] std::string_view line(std::size_t number) const;
    /// The part of its line that comes before the position.
    [[nodiscard]] std::string_view before(const Json& position) const;

    std::string_view text_;
    std::vector<std::size_t> line_starts_{0};
};

}  // namespace recount::lsp
