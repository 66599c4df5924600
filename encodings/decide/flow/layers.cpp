#include "encodings/decide/flow/layers.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"

namespace recount::smt::flows {
namespace {

// How one transition can enable another. If more agents never disable a rule, it is enough to look at the smallest
// configuration in which the first fires and leaves the second enabled.

/// There is a configuration in which just the transitions `enabled` are, and one of them enables `next`.
struct Enabling {
    std::size_t next;
    std::vector<std::size_t> enabled;

    auto operator<=>(const Enabling&) const = default;
};

/// One of the smallest configurations in which a transition is enabled.
struct MinimalElement {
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

    bool add_minimal_elements(std::size_t transition) {
        const auto boxes = as_boxes(net_.model, *enabled_set(net_.rule(transition)), 4 * net_.places());
        if (!boxes) return false;
        for (const Box& box : *boxes) {
            MinimalElement element{transition};
            for (const StateId state : net_.model.states.ids()) {
                if (box.agents[state].low == 0) continue;
                if (element.agents.empty()) under_first_[state].push_back(minimal_elements_.size());
                if (alive_[transition]) under_each_[state].push_back(minimal_elements_.size());
                element.agents.push_back({state, box.agents[state].low});
            }
            minimal_elements_.push_back(std::move(element));
        }
        return true;
    }

    std::vector<Enabling> find(const Budget& budget) {
        std::set<Enabling> enablings;
        for (const MinimalElement& first : minimal_elements_) {
            if (!alive_[first.transition]) continue;
            budget.poll();
            const Weights effect = net_.rule(first.transition).effect();
            for (const auto [state, amount] : effect) {
                if (amount < 0) continue;
                for (const std::size_t second : under_each_[state]) {
                    if (auto enabling = enabling_of(first, effect, minimal_elements_[second]))
                        enablings.insert(std::move(*enabling));
                }
            }
        }
        return {enablings.begin(), enablings.end()};
    }

private:
    std::optional<Enabling> enabling_of(const MinimalElement& first, const Weights& effect,
                                        const MinimalElement& second) {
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
                const auto& [transition, needed] = minimal_elements_[index];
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
    std::vector<MinimalElement> minimal_elements_;
    /// For each state, the minimal elements whose first state it is, and those of living transitions that have it.
    std::vector<std::vector<std::size_t>> under_first_;
    std::vector<std::vector<std::size_t>> under_each_;
    std::vector<Count> agents_;  ///< The configuration in question; empty between two of them.
};

/// The smallest enablings among the transitions `alive`. Nothing if there is a shared variable, or a guard that is no
/// short list of lower bounds.
std::optional<std::vector<Enabling>> enablings_of(const Net& net, const std::vector<std::size_t>& alive,
                                                  const Budget& budget) {
    if (!net.model.variables.empty() || !is_monotone(net.model)) return std::nullopt;
    EnablingFinder finder(net, alive);
    for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
        budget.poll();
        if (!finder.add_minimal_elements(transition)) return std::nullopt;
    }
    return finder.find(budget);
}

class LayerFinder {
public:
    LayerFinder(Session& session, const Net& net) : session_(session), context_(session.context()), net_(net) {
        for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
            found_.alive.push_back(transition);
            effects_.push_back(net.rule(transition).effect());
        }
    }

    NetLayering find() {
        while (!found_.alive.empty()) {
            NetLayer layer = never_raised();
            if (layer.transitions.empty()) layer = never_enabled();
            if (layer.transitions.empty()) break;
            std::erase_if(found_.alive, [&](std::size_t transition) {
                return std::ranges::binary_search(layer.transitions, transition);
            });
            found_.dead.insert(found_.dead.end(), layer.transitions.begin(), layer.transitions.end());
            found_.layers.push_back(std::move(layer));
        }
        return found_;
    }

private:
    /// A sum of ranks that nothing raises is such a rank. Each linear program adds one that another transition lowers.
    NetLayer never_raised() {
        z3::solver solver = session_.new_solver();
        for (const std::size_t transition : found_.alive) session_.add(solver, weights_.of(effects_[transition]) <= 0);
        for (NetLayer layer;;) {
            std::vector<Term> others;
            for (const std::size_t transition : found_.alive) {
                if (!lowers(transition, layer.rank))
                    others.insert(others.end(), effects_[transition].begin(), effects_[transition].end());
            }
            const std::optional<z3::model> model = session_.solve(solver, weights_.of(collected(others)) <= -1);
            if (!model) return layer;
            Weights both = weights_.value(*model);
            both.insert(both.end(), layer.rank.begin(), layer.rank.end());
            layer = lowering(collected(both), Layer::Reason::never_raised);
        }
    }

    /// Z3 picks a rank and some layer for it, which is then made as large as that rank allows.
    NetLayer never_enabled() {
        const std::optional<std::vector<Enabling>> enablings = enablings_of(net_, found_.alive, session_.budget());
        if (!enablings) return {};
        z3::solver solver = session_.new_solver();
        std::vector<z3::expr> chosen(net_.transitions.size(), context_.bool_val(false));
        const auto some = [&](const std::vector<std::size_t>& transitions) {
            z3::expr_vector parts(context_);
            for (const std::size_t transition : transitions) parts.push_back(chosen[transition]);
            return any(parts);
        };
        for (const std::size_t transition : found_.alive) {
            assign(chosen[transition], context_.bool_const(fmt::format("chosen{}", transition).c_str()));
            session_.add(solver, z3::implies(chosen[transition], weights_.of(effects_[transition]) <= -1));
        }
        for (const Enabling& enabling : *enablings) {
            session_.budget().poll();
            session_.add(solver, z3::implies(chosen[enabling.next], some(enabling.enabled)));
        }
        const std::optional<z3::model> model = session_.solve(solver, some(found_.alive));
        if (!model) return {};
        NetLayer layer = lowering(weights_.value(*model), Layer::Reason::never_enabled);
        const auto inside = [&](std::size_t transition) {
            return std::ranges::binary_search(layer.transitions, transition);
        };
        for (bool shrunk = true; std::exchange(shrunk, false);) {
            for (const auto& [next, enabled] : *enablings) {
                if (!inside(next) || std::ranges::any_of(enabled, inside)) continue;
                std::erase(layer.transitions, next);
                shrunk = true;
            }
        }
        return layer;
    }

    [[nodiscard]] bool lowers(std::size_t transition, const Weights& rank) const {
        return dot_product(rank, effects_[transition]) < 0;
    }

    [[nodiscard]] NetLayer lowering(Weights rank, Layer::Reason reason) const {
        std::vector<std::size_t> transitions = found_.alive;
        std::erase_if(transitions, [&](std::size_t transition) { return !lowers(transition, rank); });
        return {std::move(transitions), std::move(rank), reason};
    }

    Session& session_;
    z3::context& context_;
    const Net& net_;
    UnknownWeights weights_{session_, net_.model};
    std::vector<Weights> effects_;
    NetLayering found_;
};

}  // namespace

NetLayering find_layers(Session& session, const Net& net) { return LayerFinder(session, net).find(); }

}  // namespace recount::smt::flows
