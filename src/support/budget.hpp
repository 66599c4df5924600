#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace recount {

class Stopwatch {
public:
    [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// The time, memory and work that a job may use, and the way to call it off. Budgets form a tree: one is spent as soon
/// as its parent is. Any thread may poll or stop a budget, but only one may count its work.
class Budget {
public:
    /// A callback that gets the work done so far at each periodic poll. It may block, or throw LimitReached.
    using Pace = std::function<void(std::uint64_t work)>;

    Budget() = default;
    /// A child of `parent`, which must outlive it. `bytes` bounds how far the resident memory of the process may grow
    /// from now on. The child counts its own work, from 0.
    explicit Budget(const Budget* parent, std::optional<double> seconds = {}, std::optional<std::size_t> bytes = {});
    /// A child that is spent after `work` more units. It shares the work counter of `parent`.
    Budget(const Budget& parent, std::uint64_t work);

    /// `reason` must be a string literal.
    void stop(const char* reason) { stopped_.store(reason); }
    void set_pace(Pace pace) { meter_->pace = std::move(pace); }

    /// Counts work, in units of about 10 ns, and polls now and then. Unlike time, work is the same in every run.
    void spend(std::uint64_t work) const {
        meter_->work += work;
        if (meter_->work >= meter_->next_poll) report_work();
    }
    [[nodiscard]] std::uint64_t work() const { return meter_->work; }
    /// Whether some of its work is left. Time and memory are not looked at.
    [[nodiscard]] bool lasts() const { return last_work_ == UINT64_MAX || meter_->work < last_work_; }

    /// Why the job must end now, if it must. The memory limit can be met again after memory is freed; the other limits
    /// are final. `extra_bytes` is memory that the caller is about to allocate.
    [[nodiscard]] std::optional<std::string> spent(std::size_t extra_bytes = 0) const;
    /// Throws LimitReached if the job must end now.
    void poll(std::size_t extra_bytes = 0) const;

    /// Whether this budget, or any of its descendants, has ever refused memory.
    [[nodiscard]] bool was_short_of_memory() const { return short_of_memory_.load(); }
    /// The reason that it then gave, if it has a limit on memory of its own.
    [[nodiscard]] std::optional<std::string> memory_shortage() const;
    [[nodiscard]] double elapsed() const { return clock_.elapsed(); }

private:
    struct Meter {
        std::uint64_t work = 0;
        std::uint64_t next_poll = 0;
        Pace pace;
    };

    void report_work() const;
    [[nodiscard]] bool out_of_memory(std::size_t extra_bytes) const;

    const Budget* parent_ = nullptr;
    Stopwatch clock_;
    std::optional<double> seconds_;
    std::optional<std::size_t> bytes_;
    std::size_t resident_at_start_ = 0;
    mutable Meter own_meter_;
    Meter* meter_ = &own_meter_;
    std::uint64_t last_work_ = UINT64_MAX;
    std::atomic<const char*> stopped_{nullptr};
    mutable std::atomic<bool> short_of_memory_{false};
    mutable std::atomic<double> next_memory_reading_{0};
};

/// In bytes.
struct Footprint {
    std::size_t resident = 0;
    std::size_t shared = 0;  ///< The part of `resident` that is mapped from files.
};

/// Without Linux's /proc, the result is the peak size for this process, and 0 for any other.
Footprint footprint(const std::string& process = "self");

/// Whether the calling thread is known to be the only one of the process.
bool is_only_thread();

/// Half of the memory that this machine, or the control group of this process, has.
std::size_t default_memory_limit();

}  // namespace recount
