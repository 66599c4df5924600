// The native answer is the one that is printed whenever it comes in time, so that the output seldom depends on a race.
// Z3 starts a moment later, since most checks are over by then. Beside the native engine it keeps to a share of the
// memory and rests between its turns, and it calls that engine off only after a grace period.

#include "verify/both_engines.hpp"

#include <condition_variable>
#include <future>
#include <mutex>

#include "engine/explicit/shorten.hpp"
#include "support/worker.hpp"

namespace recount::verify {
namespace {

constexpr double head_start = 0.2;
/// A year. Much longer would overflow the clock.
constexpr double for_ever = 3e7;

class Latch {
public:
    void raise() {
        const std::scoped_lock lock(mutex_);
        raised_ = true;
        changed_.notify_all();
    }

    /// Returns whether it is raised.
    bool wait(double seconds) {
        std::unique_lock lock(mutex_);
        return changed_.wait_for(lock, std::chrono::duration<double>(seconds), [&] { return raised_; });
    }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    bool raised_ = false;
};

class Race {
public:
    Race(const Model& model, const Question& question, engine::Solver& solver, Budget& native_budget,
         const Settings& settings, const Budget& budget)
        : model_(model),
          question_(question),
          solver_(solver),
          native_budget_(native_budget),
          settings_(settings),
          budget_(budget) {}

    void run_native() {
        try {
            Worker(depth(), [&] { contest.native = solver_.solve(native_budget_); }).join();
        } catch (const LimitReached& limit) {
            contest.native_reason = limit.what();
        }
        contest.native_seconds = native_budget_.elapsed();
    }

    void run_smt(const Budget& budget, smt::Method method, const std::function<void(double)>& between_turns = {}) {
        const Budget clock;
        Transcript* transcript = settings_.transcript != nullptr ? &contest.smt_obligations : nullptr;
        const auto shorten = [&](const Subquery& subquery, Run run, const Budget& allowance) {
            return engine::shortened(model_, std::move(run), {{subquery.target}, {subquery.within}},
                                     [&](std::uint64_t /*units*/) { allowance.poll(); });
        };
        const smt::SearchSettings settings{method, settings_.most_agents, transcript, settings_.patience, between_turns,
                                           shorten};
        contest.smt = smt::decide(model_, question_, settings, budget);
        contest.smt_seconds += clock.elapsed();
    }

    void run_both(smt::Method method) {
        side_by_side(method);
        // Z3 may have lacked only the memory that the native engine has now given back.
        if (!contest.native && !contest.smt.answer && !budget_.spent()) run_smt(budget_, method);
        if (contest.native && contest.smt.answer && is_outdone(*contest.native, *contest.smt.answer)) {
            contest.native.reset();
        }
        if (contest.native || contest.smt.answer) return;
        // A limit that has ended both is named once.
        std::string own = contest.smt.reason;
        if (own.starts_with(contest.native_reason)) own.erase(0, (contest.native_reason + "; ").size());
        if (!own.empty()) contest.native_reason += "; Z3: " + own;
    }

    Contest contest;

private:
    [[nodiscard]] std::size_t depth() const { return model_.states.size() + model_.variables.size(); }

    static bool is_outdone(const Answer& native, const Answer& smt) {
        if (!native.witness || !smt.witness || native.witness->minimal || native.maximum != smt.maximum) return false;
        const Count surplus = native.witness->run.start.size() - smt.witness->run.start.size();
        return surplus > 0 || (surplus == 0 && smt.witness->minimal);
    }

    /// The seconds that Z3's verdict waits for the native engine.
    [[nodiscard]] double grace(bool decidable) const {
        const Answer& answer = *contest.smt.answer;
        // Only the native engine gives a certificate for all runs, or the predicate of a well-specified protocol.
        const bool more_wanted = settings_.certificate != nullptr || question_.subqueries.front().source->has_closure;
        if (decidable && more_wanted && (answer.empty || answer.maximum)) return for_ever;
        if (answer.witness && !answer.witness->minimal) return std::min(contest.smt.patience, for_ever);
        return decidable ? 1 : head_start;
    }

    void side_by_side(smt::Method method) {
        Budget smt_budget(&budget_);
        Worker referee(0, [&] { start_smt(method, smt_budget); });
        const auto release = [&](bool needed) {
            if (!needed) smt_budget.stop("the native engine answered first");
            native_done_.raise();
        };
        try {
            run_native();
        } catch (...) {
            release(false);
            throw;
        }
        release(!contest.native);
        referee.join();
    }

    void start_smt(smt::Method method, Budget& smt_budget) {
        constexpr double more_for_each_rule = 50e-6;
        if (native_done_.wait(head_start + more_for_each_rule * static_cast<double>(model_.rules.size()))) return;
        const double began = native_budget_.elapsed();
        const bool decidable = is_decidable(model_, question_);
        const std::size_t most_bytes = smt::z3_memory() + settings_.bytes / 4;
        std::future<void> z3 = std::async(std::launch::async, [&] {
            const auto rest = [&](double seconds) { native_done_.wait(seconds * (decidable ? 3 : 1)); };
            Worker(0, [&] { run_smt(smt_budget, method, rest); }).join();
        });
        while (z3.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
            const bool greedy = smt::z3_memory() > most_bytes && !native_done_.wait(0);
            if (greedy) smt_budget.stop("it left the memory to the native engine");
        }
        z3.get();
        if (!contest.smt.answer) return;
        const double deadline = began + contest.smt.seconds_to_verdict + grace(decidable);
        if (!native_done_.wait(deadline - native_budget_.elapsed())) native_budget_.stop("Z3 answered first");
    }

    const Model& model_;
    const Question& question_;
    engine::Solver& solver_;
    Budget& native_budget_;
    const Settings& settings_;
    const Budget& budget_;
    Latch native_done_;
};

}  // namespace

Contest hold_contest(const Model& model, const Question& question, engine::Solver& solver, Budget& native_budget,
                     const Settings& settings, const Budget& budget) {
    Race race(model, question, solver, native_budget, settings, budget);
    if (settings.engine == Engine::smt) {
        if (settings.progress != nullptr) settings.progress->phase.store("Z3");
        race.run_smt(budget, settings.method);
        return std::move(race.contest);
    }
    const auto method =
        settings.engine == Engine::both ? smt::racing_method(model, question, settings.method) : std::nullopt;
    method ? race.run_both(*method) : race.run_native();
    return std::move(race.contest);
}

}  // namespace recount::verify
