#pragma once

#include <pthread.h>

#include <cstddef>
#include <exception>
#include <functional>

namespace recount {

/// A thread whose stack is deep enough to recurse over a diagram with `states` levels. std::thread cannot be given
/// a stack size. Only the pages that are touched take memory.
class Worker {
public:
    Worker(std::size_t states, std::function<void()> job);
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    /// Waits for the job, and throws what it threw.
    void join();

private:
    void wait();

    std::function<void()> job_;
    std::exception_ptr failure_;
    pthread_t thread_{};
    bool running_ = false;
};

}  // namespace recount
