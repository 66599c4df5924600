#pragma once

#include "certificate/certificate.hpp"

namespace recount::verify {

/// The certificate as a file for recount-check. Control characters in names become question marks.
std::string text_of(const checker::Certificate& certificate);

}  // namespace recount::verify
