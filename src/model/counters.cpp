#include "model/counters.hpp"

#include <set>

namespace recount {
namespace {

/// What the listeners of a letter do when a reset is sent with it. A lossy letter then becomes a reliable one, which
/// each listener may also hear by staying where it is.
std::set<Move> reliable_moves(const Model& model, Signal signal, const std::vector<RuleId>& receptions) {
    std::set<Move> moves;
    for (const RuleId id : receptions) {
        const Rule& heard = model.rules[id];
        moves.insert({heard.from, heard.to});
        if (signal == Signal::lossy) moves.insert({heard.from, heard.from});
    }
    return moves;
}

}  // namespace

CounterRules::Change CounterRules::change_of(std::vector<Update> updates) {
    Change change;
    if (updates.empty()) return change;
    std::vector<StateId> reset;
    for (const auto [counter, amount, resets] : updates) {
        if (resets) reset.push_back(counter);
        if (amount > 0) change.movers.push_back({{}, counter, amount});
        if (amount >= 0) continue;
        change.movers.push_back({counter, {}, -amount});
        change.lowered.push_back({counter, amount});
    }
    if (!reset.empty()) {
        const auto entry = reset_numbers_.try_emplace(std::move(reset), reset_numbers_.size()).first;
        change.reset = &entry->first;
        change.reset_number = entry->second;
    }
    change.updates = std::make_shared<const std::vector<Update>>(std::move(updates));
    return change;
}

Rule CounterRules::with_updates(Rule written, const Change& change) {
    if (!change.updates) return written;
    Rule rule = written;
    rule.partners.insert(rule.partners.end(), change.movers.begin(), change.movers.end());
    if (rule.guard && !change.lowered.empty()) rule.guard = shifted_guard(rule.guard, change.lowered);
    if (change.reset != nullptr) {
        rule.letter = letter_for(written, change);
        rule.signal = Signal::reliable;
    }
    rule.counter_use = std::make_shared<const CounterUse>(CounterUse{std::move(written), change.updates});
    return rule;
}

SetPtr CounterRules::shifted_guard(const SetPtr& guard, const Weights& lowered) {
    if (shifter_.change() != lowered) shifter_ = Shifter(lowered);
    const std::size_t before = shifter_.terms();
    SetPtr result = shifter_.of(guard);
    shifted_terms_ += shifter_.terms() - before;
    return result;
}

// The name ends in the character 0, which no letter of a user can have.
LetterId CounterRules::letter_for(const Rule& written, const Change& change) {
    const auto [entry, is_new] = letters_.try_emplace({written.signal, written.letter, change.reset_number});
    if (is_new) {
        entry->second = {model_.letters.intern("reset" + std::to_string(letters_.size()) + '\0'), change.reset,
                         static_cast<RuleId>(model_.rules.size())};
        least_implied_ += change.reset->size();
    }
    return entry->second.letter;
}

std::optional<RuleId> CounterRules::add_implied_receptions(std::size_t most) {
    if (letters_.empty()) return std::nullopt;
    const std::vector<std::vector<RuleId>> receptions = receptions_by_letter(model_);
    std::map<std::pair<Signal, LetterId>, std::set<Move>> listeners;
    std::size_t total = model_.rules.size();
    for (const auto& [reset, sent] : letters_) {
        const auto [signal, own_letter, number] = reset;
        const auto [entry, is_new] = listeners.try_emplace({signal, own_letter});
        if (is_new && signal != Signal::none) entry->second = reliable_moves(model_, signal, receptions[own_letter]);
        total += entry->second.size() + sent.counters->size();
        if (total > most) return sent.first_sender;
    }
    model_.rules.reserve(total);
    const auto mark = std::make_shared<const CounterUse>();
    for (const auto& [reset, sent] : letters_) {
        const auto [signal, own_letter, number] = reset;
        Rule reception{.signal = Signal::reception, .letter = sent.letter, .counter_use = mark};
        const auto add = [&](const Move& move) {
            reception.from = move.from;
            reception.to = move.to;
            model_.rules.push_back(reception);
        };
        std::ranges::for_each(listeners.at({signal, own_letter}), add);
        for (const StateId counter : *sent.counters) add({counter, {}});
    }
    return std::nullopt;
}

std::vector<Move> written_receivers(const Model& model, std::vector<Move> receivers) {
    std::erase_if(receivers, [&](const Move& move) { return move.from && model.is_counter(*move.from); });
    return receivers;
}

void add_implied_receivers(const Rule& rule, const Configuration& now, std::vector<Move>& receivers) {
    for (const auto [counter, amount, resets] : rule.updates()) {
        if (resets && now.agents[counter] > 0) receivers.push_back({counter, {}, now.agents[counter]});
    }
}

}  // namespace recount
