#pragma once

// Reads a file with the product and with the reference, and compares what they make of it. What the
// product exports and prints of the file is read again, and compared in the same way.

#include "reference/generator.hpp"

namespace recount::reference {

struct Comparison {
    enum class Outcome : std::uint8_t { read, refused, open, different };
    Outcome outcome = Outcome::read;
    std::string subject;  ///< What differs; it stays the same while a file is shrunk.
    std::string detail;
    std::set<std::string> notes;  ///< Those of the reference.
};

/// The product gets `file`, and so does the reference unless a test of the comparison gives it `another`.
Comparison compared(const File& file, const File* another = nullptr);

/// Drops statements for as long as the same thing differs.
File shrunk(File file);

}  // namespace recount::reference
