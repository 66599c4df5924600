// A racer's position is its work, weighted by its handicap. The cores go to the racers that are furthest behind, so a
// handicap is a share of the time. Once one has finished, the others run only until they are past its position.
#include "portfolio/race.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

#include "portfolio/tunables.hpp"
#include "support/system/worker.hpp"

namespace recount::portfolio {
namespace {

class Referee {
public:
    Referee(std::vector<Racer>& racers, std::uint64_t most_work)
        : racers_(racers), positions_(racers.size()), best_{most_work, racers.size()} {}

    void run(std::size_t index, const Budget& whole) {
        Racer& racer = racers_[index];
        Budget budget(&whole);
        budget.set_pace([&](std::uint64_t work) { keep_pace(index, work); });
        bool finished = false;
        try {
            finished = with_plain_limits([&] { return racer.job(budget); });
        } catch (const Beaten&) {
            finished = false;
        } catch (const LimitReached& limit) {
            const std::scoped_lock lock(mutex_);
            limit_ = limit.what();
        } catch (...) {
            retire(index, 0);  // Position 0 beats every other racer, so all stop.
            throw;
        }
        racer.cost.seconds += budget.elapsed();
        racer.cost.work = budget.work();
        retire(index, finished ? position(racer, budget.work()) : retired);
        if (!finished) racer.discard();
    }

    [[nodiscard]] std::optional<std::size_t> winner() const {
        if (best_.second < racers_.size()) return best_.second;
        if (limit_) throw LimitReached(*limit_);
        return std::nullopt;
    }

private:
    /// Ends a racer that can no longer win. It is not a LimitReached, which a job might catch and then go on.
    struct Beaten {};
    static constexpr std::uint64_t retired = UINT64_MAX;

    static std::uint64_t position(const Racer& racer, std::uint64_t work) {
        const std::uint64_t free = std::min(work, racer.head_start);
        return free + static_cast<std::uint64_t>(racer.handicap * static_cast<double>(work - free));
    }

    [[nodiscard]] bool has_core(std::size_t index, std::uint64_t lead) const {
        const auto behind = [&](std::uint64_t other) { return other != retired && other + lead < positions_[index]; };
        return std::ranges::count_if(positions_, behind) < cores_;
    }

    void keep_pace(std::size_t index, std::uint64_t work) {
        const std::uint64_t lead = tuning::race_lead + 1;
        std::unique_lock lock(mutex_);
        const std::uint64_t before = std::exchange(positions_[index], position(racers_[index], work));
        if (before / lead != positions_[index] / lead) changed_.notify_all();
        const auto beaten = [&] { return positions_[index] > best_.first; };
        if (!has_core(index, lead)) {
            changed_.notify_all();
            const Stopwatch waiting;
            changed_.wait(lock, [&] { return beaten() || has_core(index, 0); });
            racers_[index].cost.seconds -= waiting.elapsed();
        }
        if (beaten()) throw Beaten{};
    }

    /// `finish` is the racer's last position, or `retired` if it has not succeeded.
    void retire(std::size_t index, std::uint64_t finish) {
        const std::scoped_lock lock(mutex_);
        if (finish != retired) best_ = std::min(best_, {finish, index});
        positions_[index] = retired;
        changed_.notify_all();
    }

    std::vector<Racer>& racers_;
    std::ptrdiff_t cores_ = std::max(1U, std::thread::hardware_concurrency());
    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<std::uint64_t> positions_;
    std::optional<std::string> limit_;  ///< The last limit that a racer reached.
    std::pair<std::uint64_t, std::size_t> best_;
};

}  // namespace

std::optional<std::size_t> race(std::vector<Racer>& racers, std::size_t levels, std::uint64_t most_work,
                                const Budget& budget) {
    Referee referee(racers, most_work);
    std::deque<Worker> workers;
    for (std::size_t index = 0; index < racers.size(); ++index) {
        workers.emplace_back(levels, [&referee, &budget, index] { referee.run(index, budget); });
    }
    for (Worker& worker : workers) worker.join();
    return referee.winner();
}

}  // namespace recount::portfolio
