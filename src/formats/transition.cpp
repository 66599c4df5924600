// The tokens that a transition removes are paired with those that it adds, and become the movers. Tokens are all alike,
// so any pairing will do, and those that are left over leave or arrive. What it needs beyond the movers is the guard.
// Transfers are a reliable broadcast.
//
// A transition that moves nothing is taken by a token that it needs, which stays. Such a loop matters to `deadlock`.

#include "formats/transition.hpp"

#include <functional>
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

/// The places whose tokens are in `place` after the transfers.
std::vector<StateId> feeders(const Transition& transition, StateId place) {
    std::set<StateId> places;
    if (!transition.transfers.contains(place)) places.insert(place);
    for (const auto& [from, to] : transition.transfers) {
        if (to == place) places.insert(from);
    }
    return {places.begin(), places.end()};
}

/// Calls `visit` with each choice of movers for `moves`. These are taken from the outcome of the transfers, so a mover
/// may come from any place that feeds its own. Where the guard ensures `spare` tokens in one, no other is tried.
void each_choice(const Transition& transition, std::vector<Move> moves, Tokens spare, std::vector<Move> chosen,
                 const std::function<void(std::vector<Move>)>& visit) {
    if (moves.empty()) return visit(std::move(chosen));
    const Move move = moves.front();
    const std::vector<StateId> places = move.from ? feeders(transition, *move.from) : std::vector<StateId>{};
    const auto choose = [&](std::optional<StateId> from, Count count) {
        std::vector<Move> rest(moves.begin() + (count == move.count ? 1 : 0), moves.end());
        if (count < move.count) rest.front().count -= count;
        std::vector<Move> longer = chosen;
        longer.push_back({from, move.to, count});
        each_choice(transition, std::move(rest), spare, std::move(longer), visit);
    };
    if (!move.from) return choose({}, move.count);
    const auto sure = std::ranges::find_if(places, [&](StateId place) { return spare[place] > 0; });
    if (sure == places.end()) {
        for (const StateId place : places) choose(place, places.size() == 1 ? move.count : 1);
        return;
    }
    const Count count = places.size() == 1 ? move.count : std::min(spare[*sure], move.count);
    spare[*sure] -= count;
    choose(*sure, count);
}

/// The movers of each rule of the transition.
std::vector<std::vector<Move>> mover_choices(const Transition& transition, const std::vector<Bound>& needs,
                                             bool by_tokens, const Model& model) {
    std::vector<std::vector<Move>> choices;
    if (std::vector<Move> moves = paired(transition.change()); !moves.empty()) {
        if (transition.transfers.empty()) return {std::move(moves)};
        Tokens spare;
        for (const auto& [place, range] : needs) spare[place] = range.low;
        each_choice(transition, std::move(moves), spare, {},
                    [&](std::vector<Move> each) { choices.push_back(std::move(each)); });
        return choices;
    }
    const auto sure = std::ranges::find_if(needs, [](Bound need) { return need.range.low > 0; });
    if (sure == needs.end() && !by_tokens) return {{Move{}}};
    for (const StateId place : sure == needs.end() ? model.states.ids() : std::vector{sure->state})
        choices.push_back({{place, transferred(transition, place)}});
    return choices;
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
    for (const auto& [place, count] : takes) {
        if (transfers.empty() || feeders(*this, place) == std::vector{place}) all.test(place, {count, unbounded});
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
    constexpr Count most_choices = 100'000;
    const Weights change = transition.change();
    if (std::max(volume(change, -1), volume(change, 1)) > limits::constant)
        return "moves more tokens than the limit of 10^18";
    Count choices = 1;
    for (const auto [place, amount] : transition.transfers.empty() ? Weights{} : change) {
        const std::vector<StateId> places = feeders(transition, place);
        Count unsure = -amount;
        for (const StateId each : places)
            unsure -= std::min(unsure, transition.tests.contains(each) ? transition.tests.at(each).low : 0);
        for (; unsure > 0 && places.size() > 1 && choices <= most_choices; --unsure) choices *= std::ssize(places);
    }
    if (choices <= most_choices) return std::nullopt;
    return fmt::format("takes tokens out of a transfer in more than {} ways, which is the limit", most_choices);
}

void add_rules(const Transition& transition, bool by_tokens, Model& model) {
    const std::vector<Bound> needs = transition.needs();
    const bool transfers = !transition.transfers.empty();
    const LetterId letter =
        transfers ? model.letters.intern(fmt::format("transfer{}", model.letters.size() + 1)) : LetterId{};
    for (std::vector<Move>& moves : mover_choices(transition, needs, by_tokens, model)) {
        Rule rule{moves.front().from, moves.front().to, transfers ? Signal::reliable : Signal::none, letter};
        if (--moves.front().count == 0) moves.erase(moves.begin());
        rule.partners = std::move(moves);
        if (set_guard(rule, needs)) model.rules.push_back(std::move(rule));
    }
    for (const auto& [from, to] : transition.transfers) model.rules.push_back({from, to, Signal::reception, letter});
}

}  // namespace recount::formats
