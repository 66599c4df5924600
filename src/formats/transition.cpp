// The tokens that a transition removes are paired with those that it adds, and become the movers. Tokens are all alike,
// so any pairing will do. What it needs beyond the movers is the guard. Transfers are a reliable broadcast.
//
// A rule has at least one mover. So a transition that moves nothing is taken by a token that it needs, which stays; and
// if it needs none, by a token of any place. Such a loop matters to `deadlock`.

#include "formats/transition.hpp"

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
            while (target->coefficient <= 0) ++target;
            const Count count = std::min(-source.coefficient, target->coefficient);
            moves.push_back({source.state, target->state, count});
            source.coefficient += count;
            target->coefficient -= count;
        }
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
    if (seen && rule.partners.empty() && rule.signal == Signal::none)
        rule = observing_rule(*rule.from, *rule.to, *seen);
    return true;
}

/// The rules, still without guards, of a transition with transfers or without a change. It moves one token at most.
std::vector<Rule> single_movers(const Transition& transition, const std::vector<Bound>& needs, const Model& model) {
    const auto transferred = [&](StateId place) {
        const auto transfer = transition.transfers.find(place);
        return transfer == transition.transfers.end() ? place : transfer->second;
    };
    const std::vector<Move> moves = paired(transition.change());
    const auto fits = [&](StateId place) { return moves.empty() || transferred(place) == moves.front().from; };
    const auto sure = std::ranges::find_if(needs, [&](Bound need) { return need.range.low > 0 && fits(need.state); });
    std::vector<Rule> rules;
    for (const StateId place : sure == needs.end() ? model.states.ids() : std::vector{sure->state}) {
        if (fits(place)) rules.push_back({place, moves.empty() ? transferred(place) : *moves.front().to});
    }
    return rules;
}

}  // namespace

void Transition::test(StateId place, Interval range) {
    Interval& known = tests.try_emplace(place, any_count).first->second;
    known = known & range;
}

std::vector<Bound> Transition::needs() const {
    Transition all{.tests = tests};
    if (transfers.empty()) {
        for (const auto& [place, count] : takes) all.test(place, {count, unbounded});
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

std::optional<std::string> obstacle(const Transition& transition) {
    const Weights change = transition.change();
    const Count removed = volume(change, -1);
    const Count added = volume(change, 1);
    if (std::max(removed, added) > limits::constant) return "moves more tokens than the limit of 10^18";
    if (removed != added) {
        return fmt::format("does not keep the number of tokens: it removes {} and adds {}", plural(removed, "token"),
                           added);
    }
    if (transition.transfers.empty() || removed <= 1) return std::nullopt;
    return fmt::format("moves {} tokens beside its transfer, and a broadcast has one sender", removed);
}

void add_rules(const Transition& transition, Model& model) {
    const std::vector<Bound> needs = transition.needs();
    std::vector<Move> moves = paired(transition.change());
    std::vector<Rule> rules;
    if (moves.empty() || !transition.transfers.empty()) {
        rules = single_movers(transition, needs, model);
    } else {
        Rule& rule = rules.emplace_back(Rule{moves.front().from, moves.front().to});
        if (--moves.front().count == 0) moves.erase(moves.begin());
        rule.partners = std::move(moves);
    }
    if (!transition.transfers.empty()) {
        const LetterId letter = model.letters.intern(fmt::format("transfer{}", model.letters.size() + 1));
        for (Rule& rule : rules) rule = {rule.from, rule.to, Signal::reliable, letter};
        for (const auto& [from, to] : transition.transfers) rules.push_back({from, to, Signal::reception, letter});
    }
    for (Rule& rule : rules) {
        if (rule.is_reception() || set_guard(rule, needs)) model.rules.push_back(std::move(rule));
    }
}

}  // namespace recount::formats
