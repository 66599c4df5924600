#pragma once

#include "certificate/certificate.hpp"

namespace recount::certificate {

/// The first format that can hold the evidence.
Id least_format(const Evidence& evidence);

/// The certificate as a file for recount-check. Control characters in names become question marks.
std::string text_of(const Certificate& certificate);

}  // namespace recount::certificate
