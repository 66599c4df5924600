#pragma once

#include <cstdint>
#include <string>

namespace recount::testing {

/// Gives tuning constants other values, for as long as it lives.
class Tuning {
public:
    Tuning() = default;
    /// Each keeps its value, gets the other end of its range, or gets one between the two.
    explicit Tuning(std::uint64_t seed);
    Tuning(const std::string& name, double value);
    Tuning(const Tuning&) = delete;
    ~Tuning();

    /// The changes, in the form that RECOUNT_TUNE takes.
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::string text_;
};

}  // namespace recount::testing
