#pragma once

#include <string_view>

#include "certificate/certificate.hpp"

namespace recount::checker {

/// Throws a Refusal that names the line. Only the syntax is checked here.
Certificate read_certificate(std::string_view text);

}  // namespace recount::checker
