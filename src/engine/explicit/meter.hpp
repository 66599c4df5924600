#pragma once

// Work is counted, not timed, so that a search ends at the same point every time.

#include <cstdint>
#include <functional>

namespace recount::engine {

/// Is told of the work done, in units of about 10 ns, and throws to end it.
using Spend = std::function<void(std::uint64_t units)>;

/// Adds up small amounts of work, and passes them on in batches.
class Meter {
public:
    explicit Meter(const Spend& spend) : spend_(spend) {}

    void add(std::uint64_t units) {
        total_ += units;
        if (total_ - passed_on_ < batch) return;
        spend_(total_ - passed_on_);
        passed_on_ = total_;
    }
    [[nodiscard]] std::uint64_t total() const { return total_; }

private:
    static constexpr std::uint64_t batch = 4096;

    const Spend& spend_;
    std::uint64_t total_ = 0;
    std::uint64_t passed_on_ = 0;
};

/// A share of the work, from now on.
class Allowance {
public:
    Allowance(const Meter& meter, std::uint64_t units) : meter_(&meter), end_(meter.total() + units) {}
    [[nodiscard]] bool lasts() const { return meter_->total() < end_; }

private:
    const Meter* meter_;
    std::uint64_t end_;
};

}  // namespace recount::engine
