#pragma once

// Seeded random files that use every form of docs/language.md. Most are valid.

#include "reference/reading.hpp"

namespace recount::reference {

struct File {
    std::vector<std::string> statements;  ///< Each with its line end.
    Overrides overrides;

    /// The overrides are in a comment at the end.
    [[nodiscard]] std::string text() const;
};

File random_file(std::uint64_t seed);

}  // namespace recount::reference
