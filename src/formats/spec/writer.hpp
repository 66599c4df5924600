#pragma once

#include "model/query.hpp"

namespace recount::formats {

/// Adds to `warnings` what mist may not take as it is meant.
std::string write_spec(const Document& document, std::vector<Diagnostic>& warnings);

}  // namespace recount::formats
