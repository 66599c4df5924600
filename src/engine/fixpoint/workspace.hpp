#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "engine/fixpoint/evaluator.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace recount::engine {

/// Diagrams over one model, with the limits on computing them.
class Workspace {
public:
    /// Throws LimitReached if the model has too many states for diagrams.
    Workspace(const Model& model, std::vector<Coordinate> order, const Budget& budget, Progress* progress = nullptr);

    [[nodiscard]] const Layout& layout() const { return layout_; }
    SetEvaluator& evaluator() { return evaluator_; }
    [[nodiscard]] const Budget& budget() const { return *budget_; }
    /// All that has been done here, in the units of a budget.
    [[nodiscard]] std::uint64_t work() const { return work_per_step * store_.work(); }

    /// Runs `job` on another budget than the present one.
    template <class Job>
    auto under(const Budget& budget, const Job& job) {
        const auto restore = [this](const Budget* outer) { budget_ = outer; };
        const std::unique_ptr<const Budget, decltype(restore)> scope(std::exchange(budget_, &budget), restore);
        auto result = job();
        charge();
        return result;
    }

    /// The result of `job`, unless it takes more than `work`.
    template <class Job>
    auto within(std::uint64_t work, const Job& job) -> std::optional<decltype(job())> {
        const Budget part(*budget_, work);
        try {
            return under(part, job);
        } catch (const LimitReached&) {
            if (part.lasts()) throw;
            return std::nullopt;
        }
    }

    /// Takes no time, so it serves after a limit too.
    void add_to(Statistics& statistics);

private:
    /// A step on diagrams takes about as long as so many units of work.
    static constexpr std::uint64_t work_per_step = 4;

    void charge() { budget_->spend(work() - std::exchange(charged_, work())); }
    void poll(std::size_t bytes);

    const Budget* budget_;
    Progress* progress_;
    std::uint64_t charged_ = 0;
    sets::Store store_;
    Layout layout_;
    SetEvaluator evaluator_;
};

}  // namespace recount::engine
