#pragma once

// Escaping for HTML. Every name must pass through one of these functions, so that it cannot become markup.

#include <string>
#include <string_view>

namespace recount::report {

std::string html_text(std::string_view text);
/// The same, and a line may break after a bracket or a comma.
std::string html_name(std::string_view text);
/// The same, and a line breaks inside a phrase only if the phrase is wider than a whole line.
std::string html_phrases(std::string_view text);
/// An element around `html`; nothing if that is empty. `kind` is its class.
std::string element(std::string_view tag, std::string_view kind, std::string_view html);

}  // namespace recount::report
