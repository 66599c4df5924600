#include "support/system/worker.hpp"

#include <algorithm>
#include <utility>

#include "support/errors.hpp"
#include "support/limits.hpp"

namespace recount {

Worker::Worker(std::size_t states, std::function<void()> job) : job_(std::move(job)) {
    constexpr std::size_t base_bytes = std::size_t{64} << 20;
    constexpr std::size_t bytes_per_state = 4096;

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, base_bytes + bytes_per_state * std::min(states, limits::diagram_states));
    const auto run = [](void* self) -> void* {
        auto& worker = *static_cast<Worker*>(self);
        try {
            with_plain_limits(worker.job_);
        } catch (...) {
            worker.failure_ = std::current_exception();
        }
        return nullptr;
    };
    running_ = pthread_create(&thread_, &attributes, run, this) == 0;
    pthread_attr_destroy(&attributes);
    if (!running_) throw LimitReached("the system has no memory for another thread");
}

Worker::~Worker() { wait(); }

void Worker::wait() {
    if (std::exchange(running_, false)) pthread_join(thread_, nullptr);
}

void Worker::join() {
    wait();
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

}  // namespace recount
