#pragma once

#include <optional>
#include <utility>

#include "engine/fixpoint/evaluator.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace recount::engine {

/// Thrown inside a workspace that has done as much work as it was allowed.
struct OutOfWork {};

using Pace = std::function<void(std::uint64_t work)>;

/// Diagrams over one model, with the limits on computing them.
class Workspace {
public:
    /// Throws LimitReached if the model has too many states for diagrams.
    Workspace(const Model& model, std::vector<Coordinate> order, const Budget& budget, Progress* progress = nullptr);

    [[nodiscard]] const Layout& layout() const { return layout_; }
    SetEvaluator& evaluator() { return evaluator_; }
    [[nodiscard]] std::uint64_t work() const { return store_.work(); }

    /// `budget` must outlive all further work.
    void set_budget(const Budget& budget) { budget_ = &budget; }
    /// `pace` is told the work so far, every few thousand steps on diagrams. It may wait, or throw OutOfWork.
    void set_pace(Pace pace) { pace_ = std::move(pace); }

    /// The result of `job`, unless it takes more than `work`.
    template <class Job>
    auto within(std::uint64_t work, const Job& job) -> decltype(job()) {
        const std::uint64_t outer = std::exchange(work_limit_, std::min(work_limit_, this->work() + work));
        decltype(job()) result;
        try {
            result = job();
        } catch (const OutOfWork&) {
            if (this->work() <= work_limit_ || work_limit_ == outer) throw;
        }
        work_limit_ = outer;
        return result;
    }

    /// Takes no time, so it serves after a limit too.
    void add_to(Statistics& statistics);

private:
    void poll(std::size_t bytes) const;

    const Budget* budget_;
    Progress* progress_;
    Pace pace_;
    std::uint64_t work_limit_ = UINT64_MAX;
    sets::Store store_;
    Layout layout_;
    SetEvaluator evaluator_;
};

}  // namespace recount::engine
