#include "model/rule.hpp"

#include "model/shifter.hpp"

namespace recount {
namespace {

Weights weighted_ends(const Rule& rule, Count of_source, Count of_target) {
    std::vector<Term> terms;
    terms.reserve(2 + 2 * rule.partners.size());
    const auto add = [&](const Move& move) {
        if (move.from) terms.push_back({*move.from, of_source * move.count});
        if (move.to) terms.push_back({*move.to, of_target * move.count});
    };
    add({rule.from, rule.to});
    std::ranges::for_each(rule.partners, add);
    return collected(std::move(terms));
}

}  // namespace

Weights Rule::sources() const { return weighted_ends(*this, 1, 0); }
Count Rule::movers_in(StateId state) const {
    Count count = from == state ? 1 : 0;
    for (const Move& partner : partners) count += partner.from == state ? partner.count : 0;
    return count;
}

Weights Rule::targets() const { return weighted_ends(*this, 0, 1); }
Weights Rule::effect() const { return weighted_ends(*this, -1, 1); }

std::vector<Move> Rule::movers() const {
    std::vector<Move> all;
    if (from || to) all.push_back({from, to});
    all.insert(all.end(), partners.begin(), partners.end());
    return all;
}

const Rule& Rule::as_written() const { return counter_use && !is_implied() ? counter_use->rest : *this; }

std::span<const Update> Rule::updates() const {
    return counter_use && !is_implied() ? *counter_use->updates : std::span<const Update>{};
}

std::strong_ordering Rule::operator<=>(const Rule& other) const {
    const auto order = std::tie(from, to, signal, letter, partners, writes) <=>
                       std::tie(other.from, other.to, other.signal, other.letter, other.partners, other.writes);
    return std::is_eq(order) ? compare(guard, other.guard) : order;
}

Rule observing_rule(StateId from, StateId to, StateId seen) {
    return {
        .from = from, .to = to, .guard = count_in(seen, {1, unbounded}), .shorthand = {Shorthand::Kind::sees, seen}};
}

Rule reading_rule(StateId from, StateId to, ValueId value) {
    return {.from = from, .to = to, .guard = value_is({}, value), .shorthand = {Shorthand::Kind::read, value}};
}

Rule writing_rule(StateId from, StateId to, ValueId value) {
    return {.from = from, .to = to, .writes = {{{}, value}}, .shorthand = {Shorthand::Kind::write, value}};
}

std::optional<StateId> observed_state(const Rule& rule) {
    const Sum* sum = rule.guard ? unnamed(*rule.guard).as<Sum>() : nullptr;
    if (sum == nullptr || sum->terms.size() != 1 || sum->range.bounded()) return std::nullopt;
    const Term term = sum->terms.front();
    return sum->range.low >= 1 && sum->range.low <= term.coefficient ? std::optional(term.state) : std::nullopt;
}

std::optional<ValueId> read_value(const Rule& rule) {
    const ValueIn* test = rule.guard ? unnamed(*rule.guard).as<ValueIn>() : nullptr;
    return test != nullptr && test->values.size() == 1 ? std::optional(test->values.front()) : std::nullopt;
}

SetPtr shifted(const SetPtr& set, const Weights& change) { return Shifter(change).of(set); }

// A guard speaks of the other agents, so the movers are added to it.
SetPtr enabled_set(const Rule& rule) {
    const Weights sources = rule.sources();
    std::vector<SetPtr> parts;
    for (const auto [state, count] : sources) parts.push_back(count_in(state, {count, unbounded}));
    if (rule.guard) parts.push_back(shifted(rule.guard, sources));
    return all_of(std::move(parts));
}

}  // namespace recount
