#pragma once

#include <memory>

#include "language/outline.hpp"
#include "lsp/positions.hpp"

namespace recount::lsp {

/// One version of a file. Jobs share it, and an edit makes a new one.
using Text = std::shared_ptr<const std::string>;

/// A version of a file, as the editor has it and as the language reads it.
struct Snapshot {
    /// Throws InputError if it is not text.
    Snapshot(const std::string& uri, const std::string& text) : positions(text), source(uri, text) {}

    [[nodiscard]] Json range(language::Span span) const {
        return {{"start", positions.position(source.at(span.begin))}, {"end", positions.position(source.at(span.end))}};
    }
    [[nodiscard]] language::Spot spot(const Json& position) const {
        return language::spot_at(source, positions.source_offset(position, source.text()));
    }

    Positions positions;
    Source source;
};

}  // namespace recount::lsp
