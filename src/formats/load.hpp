#pragma once

#include <optional>
#include <string>

#include "model/query.hpp"
#include "support/source.hpp"

namespace recount::formats {

enum class Format : std::uint8_t { language, pnml, spec, tina, peregrine };

/// The format with this name or extension.
std::optional<Format> find_format(std::string_view name);
/// Throws InputError for a name that is no format.
Format format_named(std::string_view name);
/// From how the text begins and, where that leaves a doubt, from the extension.
Format detect_format(const Source& source);

/// `overrides` replace the values of constants, which only the model language has. The contest's `properties`
/// replace the checks.
Document read_document(const Source& source, std::optional<Format> format = {}, const Constants& overrides = {},
                       const std::optional<Source>& properties = {});
/// `path` may be "-".
Document load(const std::string& path, std::optional<Format> format = {}, const Constants& overrides = {},
              const std::optional<std::string>& properties = {});
Source load_source(const std::string& path);

}  // namespace recount::formats
