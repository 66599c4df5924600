#pragma once

// Whatever looks at the text of a file runs in a child process. So no file can block the server, exhaust its memory or
// crash it, and a job that is no longer wanted ends at once.

#include <condition_variable>
#include <deque>

#include "lsp/channel.hpp"
#include "support/budget.hpp"
#include "support/system/worker.hpp"

namespace recount::lsp {

/// What `compute` returns in a child process. Throws Failure if it throws, and LimitReached if the budget is spent.
Json apart(const Budget& budget, const std::function<Json()>& compute);

/// A thread that does jobs one after another.
class Lane {
public:
    /// It is to stop when the budget is spent. Its result, or what it throws, answers the request.
    using Job = std::function<Json(const Budget&)>;

    Lane(Channel& channel, std::size_t bytes) : channel_(channel), bytes_(bytes) {}
    Lane(const Lane&) = delete;
    Lane& operator=(const Lane&) = delete;
    /// Stops all jobs. Cancel them first, if their requests are to be answered.
    ~Lane();

    /// A job that no request waits for has a null `id`.
    void add(Json id, Job job);
    /// Cancels the job of one request, or else all jobs. Their requests get the `reason`.
    void cancel(const Failure& reason, const std::optional<Json>& id = {});

private:
    struct Task {
        Json id;
        Job job;
    };

    void work();

    Channel& channel_;
    std::size_t bytes_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Task> tasks_;     ///< The first may be running.
    Budget* running_ = nullptr;  ///< Its budget, if it is.
    bool closed_ = false;
    Worker worker_{0, [this] { work(); }};
};

}  // namespace recount::lsp
