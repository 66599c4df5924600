// The cores go to the racers that are furthest behind. So a handicap is a share of the time, and nobody has far to go
// to learn that another has won.

#include "engine/methods/race.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "support/worker.hpp"

namespace recount::engine {
namespace {

class Referee {
public:
    Referee(const std::vector<Racer>& racers, std::uint64_t most_work)
        : racers_(racers), positions_(racers.size()), best_{most_work, racers.size()} {}

    void run(std::size_t index) {
        bool finished = false;
        std::optional<std::string> limit;
        try {
            finished = racers_[index].job([&](std::uint64_t work) { keep_pace(index, work); });
        } catch (const OutOfWork&) {
            finished = false;
        } catch (const LimitReached& error) {
            limit = error.what();
        } catch (const sets::Overflow& error) {
            limit = error.what();
        } catch (const std::bad_alloc&) {
            limit = "the system has no more memory";
        } catch (...) {
            call_off();
            throw;
        }
        record(index, finished, limit);
        if (!finished) racers_[index].discard();
    }

    [[nodiscard]] std::optional<std::size_t> winner() const {
        if (best_.second < racers_.size()) return best_.second;
        if (limit_) throw LimitReached(*limit_);
        return std::nullopt;
    }

private:
    static constexpr std::uint64_t retired = UINT64_MAX;

    [[nodiscard]] bool has_core(std::size_t index, std::uint64_t lead) const {
        const auto behind = [&](std::uint64_t other) { return other != retired && other + lead < positions_[index]; };
        return std::ranges::count_if(positions_, behind) < cores_;
    }

    void keep_pace(std::size_t index, std::uint64_t work) {
        constexpr std::uint64_t lead = 200'000;
        const Racer& racer = racers_[index];
        std::unique_lock lock(mutex_);
        const std::uint64_t before = positions_[index];
        positions_[index] = work + (racer.handicap - 1) * (std::max(work, racer.head_start) - racer.head_start);
        if (before / lead != positions_[index] / lead) changed_.notify_all();
        const auto beaten = [&] { return positions_[index] > best_.first; };
        if (!has_core(index, lead)) {
            changed_.notify_all();
            changed_.wait(lock, [&] { return beaten() || has_core(index, 0); });
        }
        if (beaten()) throw OutOfWork{};
    }

    void call_off() {
        const std::scoped_lock lock(mutex_);
        best_.first = 0;
        changed_.notify_all();
    }

    void record(std::size_t index, bool finished, const std::optional<std::string>& limit) {
        const std::scoped_lock lock(mutex_);
        if (limit) limit_ = limit;
        if (finished) best_ = std::min(best_, {positions_[index], index});
        positions_[index] = retired;
        changed_.notify_all();
    }

    const std::vector<Racer>& racers_;
    std::ptrdiff_t cores_ = std::max(1U, std::thread::hardware_concurrency());
    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<std::uint64_t> positions_;  ///< The work of each racer, with its handicap.
    std::pair<std::uint64_t, std::size_t> best_;
    std::optional<std::string> limit_;
};

}  // namespace

std::optional<std::size_t> race(const std::vector<Racer>& racers, std::size_t levels, std::uint64_t most_work) {
    Referee referee(racers, most_work);
    std::deque<Worker> workers;
    for (std::size_t index = 0; index < racers.size(); ++index) {
        workers.emplace_back(levels, [&referee, index] { referee.run(index); });
    }
    for (Worker& worker : workers) worker.join();
    return referee.winner();
}

}  // namespace recount::engine
