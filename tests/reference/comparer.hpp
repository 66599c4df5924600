#pragma once

// Compares two readings of a file that both readers have accepted, on sample configurations.

#include "model/query.hpp"
#include "reference/reading.hpp"

namespace recount::reference {

struct Disagreement {
    std::string subject;
    std::string detail;
};

/// Throws the first Disagreement.
void compare_readings(const Document& document, Reading& reading);

}  // namespace recount::reference
