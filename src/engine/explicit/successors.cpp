#include "engine/explicit/successors.hpp"

#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

class StepLister {
public:
    StepLister(Walker& walker, const std::function<void(const Step&)>& visit)
        : walker_(walker), occupied_(walker.occupied()), visit_(visit) {}

    bool run(bool in_bulk) {
        for (const StateId state : occupied_) list_steps_from(state, in_bulk);
        list_steps_from({}, false);
        return complete_;
    }

private:
    struct Listener {
        std::span<const Walker::Reception> receptions;
        Count agents;
        bool forced;
    };

    void list_steps_from(std::optional<StateId> state, bool in_bulk) {
        for (const RuleId id : walker_.rules_from(state)) {
            const Rule& rule = walker_.model().rules[id];
            if (!walker_.can_fire(rule)) continue;
            step_.rule = id;
            find_listeners(rule);
            hearings_ <= tuning::listed_hearings ? share_out(0, 0, 0) : sample();
            complete_ = complete_ && hearings_ <= tuning::listed_hearings;
            if (in_bulk && walker_.count(state) >= tuning::least_bulk && walker_.count(state) != omega) repeat(rule);
        }
    }

    void find_listeners(const Rule& rule) {
        listeners_.clear();
        step_.receivers.clear();
        hearings_ = 1;
        // Iterate over the occupied states or over the receptions, whichever is cheaper.
        const std::span<const Walker::Reception> all = walker_.receptions(rule);
        if (all.size() > 8 * occupied_.size()) {
            walker_.budget().spend(2 * occupied_.size());
            for (const StateId state : occupied_) add_listener(rule, state, walker_.receptions(rule, state));
            return;
        }
        walker_.budget().spend(all.size() / 3);
        for (std::size_t first = 0, next = 0; first < all.size(); first = next) {
            while (next < all.size() && all[next].from == all[first].from) ++next;
            add_listener(rule, all[first].from, all.subspan(first, next - first));
        }
    }

    void add_listener(const Rule& rule, StateId state, std::span<const Walker::Reception> receptions) {
        const Count agents = walker_.count(state) - rule.movers_in(state);
        if (walker_.count(state) == omega) {
            for (const auto [from, to] : receptions) {
                if (rule.signal == Signal::reliable || walker_.count(to) != omega)
                    step_.receivers.push_back({from, to, omega});
            }
        } else if (agents > 0 && !receptions.empty()) {
            listeners_.push_back({receptions, agents, walker_.forces(rule, state)});
            for (std::size_t i = 1; i + (listeners_.back().forced ? 1 : 0) <= receptions.size(); ++i) {
                hearings_ *= 1 + static_cast<double>(agents) / static_cast<double>(i);
            }
        }
    }

    /// Tries each number of agents for one reception of listener `index`, of whose agents `gone` took earlier ones.
    void share_out(std::size_t index, std::size_t reception, Count gone) {
        if (index == listeners_.size()) return visit_(step_);
        const Listener& listener = listeners_[index];
        if (reception == listener.receptions.size()) return share_out(index + 1, 0, 0);
        const auto [from, to] = listener.receptions[reception];
        const Count left = from == to ? 0 : listener.agents - gone;
        for (Count count = listener.forced && reception + 1 == listener.receptions.size() ? left : 0; count <= left;
             ++count) {
            if (count > 0) step_.receivers.push_back({from, to, count});
            share_out(index, reception + 1, gone + count);
            if (count > 0) step_.receivers.pop_back();
        }
    }

    /// `chosen` is taken. The other agents take their first reception if they must, or if `all` is set.
    void visit_with(std::optional<Move> chosen, bool all) {
        const std::size_t fixed = step_.receivers.size();
        if (chosen) step_.receivers.push_back(*chosen);
        for (const Listener& listener : listeners_) {
            const auto [from, to] = listener.receptions.front();
            const Count left = listener.agents - (chosen && chosen->from == from ? chosen->count : 0);
            if ((all || listener.forced) && left > 0 && from != to) step_.receivers.push_back({from, to, left});
        }
        visit_(step_);
        step_.receivers.resize(fixed);
    }

    void sample() {
        visit_with({}, false);
        visit_with({}, true);
        for (const Listener& listener : listeners_) {
            for (const auto [from, to] : listener.receptions) {
                if (from != to) visit_with(Move{from, to, 1}, false);
                if (from != to && listener.agents > 1) visit_with(Move{from, to, listener.agents}, false);
            }
        }
    }

    /// Fires the rule as often as possible, and also once less, since the last agent of a state is often needed there.
    void repeat(const Rule& rule) {
        if (std::ranges::any_of(listeners_, &Listener::forced) || !step_.receivers.empty()) return;
        const std::size_t mark = walker_.mark();
        const Count agents = walker_.count(rule.from);
        walker_.take(step_);
        const Count more = rule.effect().empty() ? 0 : walker_.repetitions(rule, agents - 1);
        walker_.back_to(mark);
        for (Count times = more + 1; times > 1 && times >= more; --times) visit_({step_.rule, times, {}});
    }

    Walker& walker_;
    std::vector<StateId> occupied_;
    const std::function<void(const Step&)>& visit_;
    Step step_;
    std::vector<Listener> listeners_;
    double hearings_ = 1;
    bool complete_ = true;
};

}  // namespace

bool each_step(Walker& walker, bool in_bulk, const std::function<void(const Step&)>& visit) {
    return StepLister(walker, visit).run(in_bulk);
}

}  // namespace recount::engine
