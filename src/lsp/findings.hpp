#pragma once

// Errors, warnings and verdicts, as the protocol's diagnostics.

#include "lsp/snapshot.hpp"
#include "verify/settings.hpp"

namespace recount::lsp {

enum class Severity : std::uint8_t { error = 1, warning, information, hint };

Json diagnostic(const Json& range, Severity severity, const std::string& message);

/// The first error of the file, or else its warnings.
Json problems_of(const std::string& uri, const std::string& text);

/// Decides the check of that name. Gives its `result` as `recount --json` does, and its `diagnostics`: the verdict at
/// `place`, and the warnings about the check. Throws InputError if the file has an error.
Json verdict_of(const Snapshot& file, const std::string& name, const Json& place, const verify::Settings& settings);

}  // namespace recount::lsp
