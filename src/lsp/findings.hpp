#pragma once

// Errors, warnings and verdicts, as the protocol's diagnostics.

#include <span>

#include "lsp/snapshot.hpp"
#include "verify/settings.hpp"

namespace recount::lsp {

enum class Severity : std::uint8_t { error = 1, warning, information, hint };

Json diagnostic(const Json& range, Severity severity, const std::string& message);

/// The first error of the file, or else its warnings.
Json problems_of(const std::string& uri, const std::string& text);

/// Reads the file once, and decides the first of the `checks`, which come from `checks_of`. It goes on with the others
/// for as long as the reading took. So a large file is not read again for each quick check, and no verdict waits for a
/// slow one.
///
/// For each check that was decided, gives its `result` as `recount --json` does, and its `diagnostics`: the verdict,
/// and the warnings about the check. Throws InputError if the file has an error.
Json verdicts_of(const Snapshot& file, std::span<const Json> checks, const verify::Settings& settings);

}  // namespace recount::lsp
