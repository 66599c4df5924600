#include "encodings/decide/flow/traps.hpp"

#include <fmt/format.h>

#include <set>

namespace recount::smt::flows {
namespace {

/// Finds traps, or going backward siphons. Names and comments speak of traps.
class TrapFinder {
public:
    TrapFinder(const Net& net, const Flow& flow, Direction direction, const Budget& budget)
        : net_(net), flow_(flow), budget_(budget), forward_(direction == Direction::forward), largest_(net.places()) {
        for (std::size_t transition = 0; transition < flow.fired.size(); ++transition) {
            if (flow.fired[transition] > 0) used_.push_back(transition);
        }
        for (Place place = 0; place < net.places(); ++place)
            largest_[place] = net.tokens(forward_ ? flow.end : flow.start, place) == 0;
        for (bool shrunk = true; shrunk; std::ranges::reverse(used_)) {
            budget.poll();
            shrunk = false;
            for (const std::size_t transition : used_) {
                if (!endangers(transition, largest_)) continue;
                for (const Transition::Change& change : net.transitions[transition].changes) {
                    if (is_loss(change)) largest_[change.place] = false;
                }
                shrunk = true;
            }
        }
    }

    [[nodiscard]] bool finds_any() const {
        return std::ranges::any_of(used_,
                                   [&](std::size_t transition) { return filled(transition, largest_) != nullptr; });
    }

    /// The largest trap says little, so a small one is grown from each transition that fills it.
    void add_filled_traps(std::vector<Fact>& facts) const {
        std::vector<bool> done(net_.transitions.size());
        for (const std::size_t seed : used_) {
            if (done[seed] || filled(seed, largest_) == nullptr) continue;
            const Members trap = grown_from(*filled(seed, largest_));
            for (const std::size_t transition : used_)
                done[transition] = done[transition] || filled(transition, trap) != nullptr;
            facts.push_back(fact(trap));
        }
    }

    /// Grows a small trap from each place of the largest that has a token at the start.
    void add_marked_traps(std::vector<Fact>& facts) const {
        Members open = largest_;
        for (Place place = 0; place < net_.places(); ++place) {
            if (!open[place] || net_.tokens(forward_ ? flow_.start : flow_.end, place) == 0) continue;
            const Members trap = grown_from({place});
            for (Place other = place; other < net_.places(); ++other) open[other] = open[other] && !trap[other];
            facts.push_back(fact(trap));
        }
    }

private:
    using Members = std::vector<bool>;

    [[nodiscard]] bool is_loss(const Transition::Change& change) const {
        return forward_ ? change.amount.low < 0 : change.amount.high > 0;
    }

    /// Places of the set among which the transition surely leaves a token, or null.
    [[nodiscard]] const Places* filled(std::size_t transition, const Members& set) const {
        for (const Places& places :
             forward_ ? net_.transitions[transition].leaves : net_.transitions[transition].needs) {
            if (std::ranges::all_of(places, [&](Place place) { return set[place]; })) return &places;
        }
        return nullptr;
    }

    [[nodiscard]] bool drains(std::size_t transition, const Members& set) const {
        return std::ranges::any_of(
                   net_.transitions[transition].changes,
                   [&](const Transition::Change& change) { return set[change.place] && is_loss(change); }) &&
               filled(transition, set) == nullptr;
    }

    /// The senders of a reception's letter that may leave the set empty.
    [[nodiscard]] std::vector<std::size_t> careless_senders(std::size_t reception, const Members& set) const {
        std::vector<std::size_t> senders = net_.letters[net_.rule(reception).letter].senders;
        std::erase_if(senders, [&](std::size_t sender) { return filled(sender, set) != nullptr; });
        return senders;
    }

    /// A reception is harmless if the sender always leaves a token in the set.
    [[nodiscard]] bool endangers(std::size_t transition, const Members& set) const {
        return drains(transition, set) &&
               (!net_.rule(transition).is_reception() || flow_.fires_any(careless_senders(transition, set)));
    }

    [[nodiscard]] Members grown_from(const Places& seed) const {
        Members trap(net_.places());
        const auto include = [&](std::size_t transition) {
            const Places* places = filled(transition, largest_);
            for (const Place place : places != nullptr ? *places : Places{}) trap[place] = true;
            return places != nullptr;
        };
        for (const Place place : seed) trap[place] = true;
        for (bool grown = true; grown;) {
            budget_.poll();
            grown = false;
            for (const std::size_t transition : used_) {
                if (!endangers(transition, trap)) continue;
                grown = true;
                if (include(transition)) continue;
                for (const std::size_t sender : careless_senders(transition, trap)) {
                    if (flow_.fired[sender] > 0) include(sender);
                }
            }
        }
        return trap;
    }

    /// The set has a token at the end, or has been drained, or has never had one.
    [[nodiscard]] Fact fact(const Members& trap) const {
        std::set<std::size_t> draining;
        std::vector<std::size_t> filling;
        for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
            if (filled(transition, trap) != nullptr) filling.push_back(transition);
            if (!drains(transition, trap)) continue;
            if (net_.rule(transition).is_reception() && !endangers(transition, trap)) {
                for (const std::size_t sender : careless_senders(transition, trap)) draining.insert(sender);
            } else {
                draining.insert(transition);
            }
        }
        Row places;
        Trap record{forward_ ? Direction::forward : Direction::backward, {}, {}, net_.rules_of(draining)};
        std::string names;
        for (Place place = 0; place < trap.size(); ++place) {
            if (!trap[place]) continue;
            places.emplace_back(place, 1);
            if (place < net_.model.states.size()) {
                record.states.push_back(static_cast<StateId>(place));
            } else {
                record.values.push_back(net_.value_at(place));
            }
            names += (names.empty() ? "" : ", ") + net_.name(place);
        }
        Atom kept{{}, row_of(draining), {}, {1, unbounded}};
        Atom untouched{{}, row_of(filling), {}, {-unbounded, 0}};
        (forward_ ? kept.now : kept.start) = places;
        (forward_ ? untouched.start : untouched.now) = places;
        return {fmt::format("{{{}}} is a {} of the rules that are used", names, forward_ ? "trap" : "siphon"),
                {kept, untouched},
                {},
                std::move(record)};
    }

    const Net& net_;
    const Flow& flow_;
    const Budget& budget_;
    bool forward_;
    std::vector<std::size_t> used_;
    Members largest_;  ///< The largest trap of the used transitions that is empty at the end.
};

}  // namespace

std::vector<Fact> broken_traps(const Net& net, const Flow& flow, const Budget& budget) {
    std::vector<Fact> facts;
    for (const Direction direction : {Direction::backward, Direction::forward})
        TrapFinder(net, flow, direction, budget).add_filled_traps(facts);
    return facts;
}

std::vector<Fact> broken_traps(const Net& net, const Configuration& start, const Configuration& end,
                               const Budget& budget) {
    const Flow everything{start, std::vector<Count>(net.transitions.size(), 1), end};
    std::vector<Fact> facts;
    for (const Direction direction : {Direction::backward, Direction::forward}) {
        TrapFinder(net, everything, direction, budget).add_marked_traps(facts);
    }
    return facts;
}

bool breaks_a_trap(const Net& net, const Flow& flow, const Budget& budget) {
    return TrapFinder(net, flow, Direction::backward, budget).finds_any() ||
           TrapFinder(net, flow, Direction::forward, budget).finds_any();
}

}  // namespace recount::smt::flows
