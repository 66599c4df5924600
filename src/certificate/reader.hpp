#pragma once

#include <stdexcept>
#include <string_view>

#include "certificate/certificate.hpp"

namespace recount::certificate {

/// The text is no certificate.
struct IllFormed : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Throws IllFormed, with the line. Only the syntax is checked here.
Certificate read_certificate(std::string_view text);

}  // namespace recount::certificate
