#include "support/budget.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "support/errors.hpp"

namespace recount {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

}  // namespace

// The resident size is the one measure that covers Z3, thread stacks and every table alike.
Footprint footprint(const std::string& process) {
    std::size_t total = 0;
    Footprint pages;
    if (std::ifstream("/proc/" + process + "/statm") >> total >> pages.resident >> pages.shared) {
        return {pages.resident * page_size(), pages.shared * page_size()};
    }
#ifdef __APPLE__
    constexpr std::size_t unit = 1;
#else
    constexpr std::size_t unit = 1024;
#endif
    rusage usage{};
    if (process == "self") getrusage(RUSAGE_SELF, &usage);
    return {static_cast<std::size_t>(usage.ru_maxrss) * unit};
}

bool is_only_thread() {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line == "Threads:\t1") return true;
    }
    return false;
}

Budget::Budget(const Budget* parent, std::optional<double> seconds, std::optional<std::size_t> bytes)
    : parent_(parent), seconds_(seconds), bytes_(bytes) {
    if (!bytes_) return;
#ifdef __GLIBC__
    malloc_trim(0);  // Else this job could reuse freed pages on top of its limit.
#endif
    resident_at_start_ = footprint().resident;
}

Budget::Budget(const Budget& parent, std::uint64_t work)
    : parent_(&parent), meter_(parent.meter_), last_work_(std::min(parent.last_work_, parent.work() + work)) {}

void Budget::report_work() const {
    constexpr std::uint64_t work_between_polls = 4096;
    meter_->next_poll = meter_->work + work_between_polls;
    if (meter_->pace) meter_->pace(meter_->work);
    poll();
}

bool Budget::out_of_memory(std::size_t extra_bytes) const {
    if (!bytes_) return false;
    constexpr double seconds_between_readings = 0.002;
    if (extra_bytes < mebibyte && elapsed() < next_memory_reading_.load()) return false;
    if (extra_bytes > *bytes_ || footprint().resident + extra_bytes > resident_at_start_ + *bytes_) return true;
    next_memory_reading_.store(elapsed() + seconds_between_readings);
    return false;
}

std::optional<std::string> Budget::spent(std::size_t extra_bytes) const {
    if (parent_ != nullptr) {
        if (auto reason = parent_->spent(extra_bytes)) return reason;
    }
    if (const char* reason = stopped_.load()) return reason;
    if (!lasts()) return "the limit on work was reached";
    if (seconds_ && elapsed() >= *seconds_) return fmt::format("the time limit of {:g} s was reached", *seconds_);
    if (out_of_memory(extra_bytes)) {
        for (const Budget* each = this; each != nullptr; each = each->parent_) each->short_of_memory_.store(true);
        return memory_shortage();
    }
    return std::nullopt;
}

std::optional<std::string> Budget::memory_shortage() const {
    if (!bytes_ || !was_short_of_memory()) return std::nullopt;
    return fmt::format("the memory limit of {} MiB was reached", *bytes_ / mebibyte);
}

void Budget::poll(std::size_t extra_bytes) const {
    if (auto reason = spent(extra_bytes)) throw LimitReached(*reason);
}

std::size_t default_memory_limit() {
    std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_size();
    for (const char* file : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        if (std::size_t limit = 0; std::ifstream(file) >> limit) bytes = std::min(bytes, limit);
    }
    return bytes / 2 / mebibyte * mebibyte;
}

}  // namespace recount
