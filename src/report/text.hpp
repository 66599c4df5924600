#pragma once

// Output for people. Every name in it is safe to show on a terminal.

#include "model/result.hpp"

namespace recount::report {

struct TextStyle {
    bool colour = false;
    bool statistics = false;
    /// Of the terminal, and at least 20. Without one, sentences are not wrapped, and tables get 100 columns.
    std::optional<std::size_t> width;
};

std::string as_text(const Model& model, const CheckResult& result, const TextStyle& style);
/// The last line of a file's results.
std::string summary(const std::vector<CheckResult>& results);
/// Everything but the set itself is a comment, so the whole can be pasted back as a set.
std::string set_as_text(const Model& model, const CheckResult& result, const TextStyle& style);
std::string as_text(const Estimate& estimate);
std::string as_text(const std::vector<ReplayedRun>& runs);

/// `FILE:LINE:COLUMN: severity: message`, then the line and a caret.
std::string as_text(const Diagnostic& diagnostic, std::string_view severity, bool colour);

}  // namespace recount::report
