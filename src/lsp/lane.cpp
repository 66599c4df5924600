#include "lsp/lane.hpp"

#include "support/errors.hpp"
#include "support/system/child_process.hpp"

namespace recount::lsp {

Json apart(const Budget& budget, const std::function<Json()>& compute) {
    budget.poll();
    Json answer = Json::parse(in_child_process(budget, [&] {
        try {
            return serialised({{"result", with_plain_limits(compute)}});
        } catch (const std::exception& error) {
            return serialised({{"error", error.what()}});
        }
    }));
    if (answer.contains("error")) throw Failure(Failure::Code::failed, answer["error"]);
    return std::move(answer["result"]);
}

Lane::~Lane() {
    const std::scoped_lock lock(mutex_);
    if (running_ != nullptr) running_->stop("cancelled");
    closed_ = true;
    changed_.notify_one();
}

void Lane::add(Json id, Job job) {
    const std::scoped_lock lock(mutex_);
    tasks_.push_back({std::move(id), std::move(job)});
    changed_.notify_one();
}

// A request is answered at once, and loses its id so that it is not answered again.
void Lane::cancel(const Failure& reason, const std::optional<Json>& id) {
    const std::scoped_lock lock(mutex_);
    for (auto task = tasks_.begin(); task != tasks_.end();) {
        const bool is_meant = !id || task->id == *id;
        const bool is_running = running_ != nullptr && task == tasks_.begin();
        if (is_meant && !task->id.is_null()) channel_.refuse(std::exchange(task->id, {}), reason);
        if (is_meant && is_running) running_->stop("cancelled");
        task = is_meant && !is_running ? tasks_.erase(task) : task + 1;
    }
}

void Lane::work() {
    for (std::unique_lock lock(mutex_);; tasks_.pop_front()) {
        changed_.wait(lock, [&] { return closed_ || !tasks_.empty(); });
        if (closed_) return;
        Budget budget(nullptr, {}, bytes_);
        const Job job = std::move(tasks_.front().job);
        running_ = &budget;
        lock.unlock();
        Json result;
        std::optional<Failure> failure;
        try {
            result = job(budget);
        } catch (const std::exception& error) {
            failure.emplace(Failure::Code::failed, error.what());
        }
        lock.lock();
        running_ = nullptr;
        if (const Json& id = tasks_.front().id; !id.is_null()) {
            failure ? channel_.refuse(id, *failure) : channel_.reply(id, std::move(result));
        }
    }
}

}  // namespace recount::lsp
