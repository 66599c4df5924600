// The tokens that a transition removes are paired with those that it adds, and become the movers. Tokens are all alike,
// so any pairing will do, and those that are left over leave or arrive. What it needs beyond the movers is the guard.
// Transfers are a reliable broadcast.
//
// A transition that moves nothing is taken by a token that it needs, which stays. Such a loop matters to `deadlock`.

#include "formats/transition.hpp"

#include <deque>
#include <set>

#include <fmt/format.h>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace recount::formats {
namespace {

/// How many tokens a change adds (sign 1) or removes (sign -1), capped at one more than the limit on constants.
Count volume(const Weights& change, Count sign) {
    Count total = 0;
    for (const Term& term : change) {
        total = std::min(total + std::max<Count>(sign * term.coefficient, 0), limits::constant + 1);
    }
    return total;
}

std::vector<Move> paired(Weights change) {
    std::vector<Move> moves;
    auto target = change.begin();
    for (Term& source : change) {
        while (source.coefficient < 0) {
            target = std::find_if(target, change.end(), [](Term term) { return term.coefficient > 0; });
            const bool leaves = target == change.end();
            const Count count = leaves ? -source.coefficient : std::min(-source.coefficient, target->coefficient);
            moves.push_back({source.state, leaves ? std::nullopt : std::optional(target->state), count});
            source.coefficient += count;
            if (!leaves) target->coefficient -= count;
        }
    }
    for (const auto [place, count] : change) {
        if (count > 0) moves.push_back({{}, place, count});
    }
    return moves;
}

/// Sets the guard of `rule` to `needs` minus the movers, since a guard counts only the other agents. Returns false if
/// no marking meets the guard.
bool set_guard(Rule& rule, const std::vector<Bound>& needs) {
    const Weights movers = rule.sources();
    std::vector<SetPtr> conditions;
    for (const auto& [place, range] : needs) {
        const auto term = std::ranges::lower_bound(movers, place, {}, &Term::state);
        const Count taken = term != movers.end() && term->state == place ? term->coefficient : 0;
        const Interval others = any_count & Interval{range.low - taken, range.high - (range.bounded() ? taken : 0)};
        if (others.empty()) return false;
        if (others != any_count) conditions.push_back(count_in(place, others));
    }
    if (!conditions.empty()) rule.guard = all_of(std::move(conditions));
    const std::optional<StateId> seen = observed_state(rule);
    if (seen && rule.has_one_mover() && rule.signal == Signal::none) rule = observing_rule(*rule.from, *rule.to, *seen);
    return true;
}

std::optional<StateId> transferred(const Transition& transition, StateId place) {
    const auto transfer = transition.transfers.find(place);
    return transfer == transition.transfers.end() ? place : transfer->second;
}

/// For each place, the places whose tokens are in it after the transfers of a transition.
class Feeders {
public:
    explicit Feeders(const Transition& transition) {
        for (const auto& [from, to] : transition.transfers) {
            feeders_.try_emplace(from);
            if (!to) continue;
            std::set<StateId>& feeders = feeders_[*to];
            feeders.insert(from);
            if (!transition.transfers.contains(*to)) feeders.insert(*to);
        }
    }

    /// In order.
    [[nodiscard]] std::vector<StateId> of(StateId place) const {
        const auto found = feeders_.find(place);
        if (found == feeders_.end()) return {place};
        return {found->second.begin(), found->second.end()};
    }

private:
    std::map<StateId, std::set<StateId>> feeders_;  ///< Only for the places that a transfer touches.
};

constexpr std::size_t most_choices = 100'000;

/// The movers of a transition's rules. Each rule takes one move from each slot.
struct MoverSlots {
    std::vector<std::vector<Move>> slots;
    std::size_t rules = 1;  ///< The product of the sizes of the slots.

    void add(std::vector<Move> options) {
        rules *= options.size();
        slots.push_back(std::move(options));
    }

    /// The movers of the rule with this number. The last slot changes fastest.
    [[nodiscard]] std::vector<Move> movers(std::size_t rule) const {
        std::vector<Move> chosen(slots.size());
        for (std::size_t slot = slots.size(); slot-- > 0; rule /= slots[slot].size())
            chosen[slot] = slots[slot][rule % slots[slot].size()];
        return chosen;
    }
};

/// The tokens that a transition takes from one place. They are taken from the outcome of the transfers, so each may
/// come from any place that feeds this one. Where the guard ensures a token in one of those, no other is tried.
class Supply {
public:
    Supply(std::vector<StateId> feeders, const Transition& transition) : feeders_(std::move(feeders)) {
        for (const StateId place : feeders_) {
            const auto test = transition.tests.find(place);
            if (test != transition.tests.end() && test->second.low > 0) ensured_.push_back({place, test->second.low});
        }
    }

    /// Adds the slots for a move out of the place. It stops early if there are no rules, or more than `most_choices`.
    void take(Move move, MoverSlots& result) {
        if (feeders_.size() == 1) return result.add({{feeders_.front(), move.to, move.count}});
        while (move.count > 0 && !ensured_.empty()) {
            auto& [place, spare] = ensured_.front();
            const Count count = std::min(spare, move.count);
            result.add({{place, move.to, count}});
            move.count -= count;
            spare -= count;
            if (spare == 0) ensured_.pop_front();
        }
        for (; move.count > 0 && result.rules > 0 && result.rules <= most_choices; --move.count) {
            std::vector<Move> options;
            for (const StateId place : feeders_) options.push_back({place, move.to, 1});
            result.add(std::move(options));
        }
    }

private:
    std::vector<StateId> feeders_;
    std::deque<Term> ensured_;  ///< The tokens that the guard ensures, and that no mover has taken yet.
};

/// For a transition that changes some count. The result is incomplete if it has more than `most_choices` rules.
MoverSlots slots_of_change(const Transition& transition) {
    const Feeders feeders(transition);
    MoverSlots result;
    std::optional<StateId> source;
    std::optional<Supply> supply;
    // The moves out of one place follow each other.
    for (const Move& move : paired(transition.change())) {
        if (!move.from || transition.transfers.empty()) {
            result.add({move});
            continue;
        }
        if (source != move.from) supply.emplace(feeders.of(*move.from), transition);
        source = move.from;
        supply->take(move, result);
    }
    return result;
}

MoverSlots mover_slots(const Transition& transition, const std::vector<Bound>& needs, bool by_tokens,
                       const Model& model) {
    if (!transition.change().empty()) return slots_of_change(transition);
    const auto sure = std::ranges::find_if(needs, [](Bound need) { return need.range.low > 0; });
    std::vector<Move> options;
    if (sure != needs.end()) {
        options.push_back({sure->state, transferred(transition, sure->state)});
    } else if (by_tokens) {
        for (const StateId place : model.states.ids()) options.push_back({place, transferred(transition, place)});
    } else {
        options.emplace_back();
    }
    MoverSlots result;
    result.add(std::move(options));
    return result;
}

}  // namespace

void Transition::test(StateId place, Interval range) {
    Interval& known = tests.try_emplace(place, any_count).first->second;
    known = known & range;
}

void Transition::reset(StateId place) {
    if (const auto taken = takes.extract(place)) test(place, {taken.mapped(), unbounded});
    transfers[place] = std::nullopt;
}

std::vector<Bound> Transition::needs() const {
    Transition all{.tests = tests};
    const Feeders feeders(*this);
    for (const auto& [place, count] : takes) {
        if (feeders.of(place) == std::vector{place}) all.test(place, {count, unbounded});
    }
    std::vector<Bound> bounds;
    for (const auto& [place, range] : all.tests) bounds.push_back({place, range});
    return bounds;
}

Weights Transition::change() const {
    std::vector<Term> terms;
    for (const auto& [place, count] : gives) terms.push_back({place, count});
    for (const auto& [place, count] : takes) terms.push_back({place, -count});
    return collected(std::move(terms));
}

bool Transition::keeps_tokens() const {
    const Weights changes = change();
    return volume(changes, -1) == volume(changes, 1) &&
           std::ranges::all_of(transfers, [](const auto& transfer) { return transfer.second.has_value(); });
}

std::optional<std::string> obstacle(const Transition& transition) {
    const Weights change = transition.change();
    if (std::max(volume(change, -1), volume(change, 1)) > limits::constant)
        return "moves more tokens than the limit of 10^18";
    if (transition.transfers.empty() || slots_of_change(transition).rules <= most_choices) return std::nullopt;
    return fmt::format("takes tokens out of a transfer in more than {} ways, which is the limit", most_choices);
}

Expansion expansion_of(const Transition& transition, bool by_tokens, const Model& model) {
    const std::vector<Bound> needs = transition.needs();
    const MoverSlots slots = mover_slots(transition, needs, by_tokens, model);
    const std::size_t copies = std::max<std::size_t>(slots.rules, 1) - 1;
    return {slots.rules + transition.transfers.size(), copies * (slots.slots.size() + needs.size())};
}

void add_rules(const Transition& transition, bool by_tokens, Model& model) {
    const std::vector<Bound> needs = transition.needs();
    const bool transfers = !transition.transfers.empty();
    const LetterId letter =
        transfers ? model.letters.intern(fmt::format("transfer{}", model.letters.size() + 1)) : LetterId{};
    const MoverSlots slots = mover_slots(transition, needs, by_tokens, model);
    for (std::size_t number = 0; number < slots.rules; ++number) {
        std::vector<Move> moves = slots.movers(number);
        Rule rule{moves.front().from, moves.front().to, transfers ? Signal::reliable : Signal::none, letter};
        if (--moves.front().count == 0) moves.erase(moves.begin());
        rule.partners = std::move(moves);
        if (set_guard(rule, needs)) model.rules.push_back(std::move(rule));
    }
    for (const auto& [from, to] : transition.transfers) model.rules.push_back({from, to, Signal::reception, letter});
}

}  // namespace recount::formats
