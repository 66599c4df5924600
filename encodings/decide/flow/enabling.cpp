#include "encodings/decide/flow/enabling.hpp"

#include <set>

#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"

namespace recount::smt::flows {
namespace {

/// One of the smallest configurations in which a transition is enabled.
struct Corner {
    std::size_t transition;
    Weights agents;
};

class EnablingFinder {
public:
    EnablingFinder(const Net& net, const std::vector<std::size_t>& alive)
        : net_(net),
          alive_(net.transitions.size()),
          under_first_(net.places()),
          under_each_(net.places()),
          agents_(net.places()) {
        for (const std::size_t transition : alive) alive_[transition] = true;
    }

    bool add_corners(std::size_t transition) {
        const auto boxes = as_boxes(net_.model, *enabled_set(net_.rule(transition)), 4 * net_.places());
        if (!boxes) return false;
        for (const Box& box : *boxes) {
            Corner corner{transition};
            for (const StateId state : net_.model.states.ids()) {
                if (box.agents[state].low == 0) continue;
                if (corner.agents.empty()) under_first_[state].push_back(corners_.size());
                if (alive_[transition]) under_each_[state].push_back(corners_.size());
                corner.agents.push_back({state, box.agents[state].low});
            }
            corners_.push_back(std::move(corner));
        }
        return true;
    }

    std::vector<Enabling> find(const Budget& budget) {
        std::set<Enabling> enablings;
        for (const Corner& first : corners_) {
            if (!alive_[first.transition]) continue;
            budget.poll();
            const Weights effect = net_.rule(first.transition).effect();
            for (const auto [state, amount] : effect) {
                if (amount < 0) continue;
                for (const std::size_t second : under_each_[state]) {
                    if (auto enabling = enabling_of(first, effect, corners_[second]))
                        enablings.insert(std::move(*enabling));
                }
            }
        }
        return {enablings.begin(), enablings.end()};
    }

private:
    std::optional<Enabling> enabling_of(const Corner& first, const Weights& effect, const Corner& second) {
        std::vector<StateId> occupied;
        const auto at_least = [&](StateId state, Count count) {
            if (agents_[state] == 0 && count > 0) occupied.push_back(state);
            agents_[state] = std::max(agents_[state], count);
        };
        for (const auto [state, count] : first.agents) at_least(state, count);
        for (const auto [state, count] : second.agents) {
            const auto change = std::ranges::find(effect, state, &Term::state);
            at_least(state, count - (change == effect.end() ? 0 : change->coefficient));
        }
        std::optional<Enabling> enabling = enabling_here(occupied, second.transition);
        for (const StateId state : occupied) agents_[state] = 0;
        return enabling;
    }

    [[nodiscard]] std::optional<Enabling> enabling_here(const std::vector<StateId>& occupied, std::size_t next) const {
        Enabling enabling{next};
        for (const StateId state : occupied) {
            for (const std::size_t index : under_first_[state]) {
                const auto& [transition, needed] = corners_[index];
                if (std::ranges::any_of(needed, [&](Term term) { return agents_[term.state] < term.coefficient; }))
                    continue;
                if (!alive_[transition] || transition == next) return std::nullopt;
                enabling.enabled.push_back(transition);
            }
        }
        std::ranges::sort(enabling.enabled);
        return enabling;
    }

    const Net& net_;
    std::vector<bool> alive_;
    std::vector<Corner> corners_;
    /// For each state, the corners that begin with it, and the living corners that have it.
    std::vector<std::vector<std::size_t>> under_first_;
    std::vector<std::vector<std::size_t>> under_each_;
    std::vector<Count> agents_;  ///< The configuration in question; empty between two of them.
};

}  // namespace

std::optional<std::vector<Enabling>> enablings_of(const Net& net, const std::vector<std::size_t>& alive,
                                                  const Budget& budget) {
    if (!net.model.variables.empty() || !is_monotone(net.model)) return std::nullopt;
    EnablingFinder finder(net, alive);
    for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
        budget.poll();
        if (!finder.add_corners(transition)) return std::nullopt;
    }
    return finder.find(budget);
}

}  // namespace recount::smt::flows
