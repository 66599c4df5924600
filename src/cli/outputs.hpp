#pragma once

#include "cli/options.hpp"
#include "formats/load.hpp"
#include "support/system/output_file.hpp"

namespace recount::cli {

/// The file that an option names for output. In `recount --report a.rbn b.rbn` the option has swallowed a model, so a
/// file that holds a model, a net or properties is refused, unless the output has that same `format`.
OutputFile output_file(const std::string& path, const Arguments& arguments, std::optional<formats::Format> format = {});

}  // namespace recount::cli
