#include "model/counters.hpp"

#include <set>

namespace recount {

Rule CounterRules::with_updates(Rule written, std::vector<Update> updates) {
    if (updates.empty()) return written;
    Rule rule = written;
    Weights lowered;
    std::vector<StateId> reset;
    for (const auto [counter, amount, resets] : updates) {
        if (resets) reset.push_back(counter);
        if (amount > 0) rule.partners.push_back({{}, counter, amount});
        if (amount >= 0) continue;
        rule.partners.push_back({counter, {}, -amount});
        lowered.push_back({counter, amount});
    }
    if (rule.guard && !lowered.empty()) rule.guard = shifted(rule.guard, lowered);
    if (!reset.empty()) {
        rule.letter = letter_for({written.signal, written.letter, std::move(reset)});
        rule.signal = Signal::reliable;
    }
    rule.counter_use = std::make_shared<const CounterUse>(CounterUse{std::move(written), std::move(updates)});
    return rule;
}

// The name ends in the character 0, which no letter of a user can have.
LetterId CounterRules::letter_for(const Reset& reset) {
    const auto [entry, is_new] = letters_.try_emplace(reset);
    if (is_new) entry->second = model_.letters.intern("reset" + std::to_string(letters_.size()) + '\0');
    return entry->second;
}

// A lossy letter becomes a reliable one that each listener may also hear by staying where it is.
std::vector<Rule> CounterRules::implied_receptions() const {
    if (letters_.empty()) return {};
    const std::vector<std::vector<RuleId>> receptions = receptions_by_letter(model_);
    std::vector<Rule> rules;
    for (const auto& [reset, letter] : letters_) {
        const auto& [signal, own_letter, counters] = reset;
        std::set<Move> moves;
        for (const StateId counter : counters) moves.insert({counter, {}});
        for (const RuleId id : signal == Signal::none ? std::vector<RuleId>{} : receptions[own_letter]) {
            const Rule& heard = model_.rules[id];
            moves.insert({heard.from, heard.to});
            if (signal == Signal::lossy) moves.insert({heard.from, heard.from});
        }
        for (const Move& move : moves) {
            Rule& rule = rules.emplace_back(Rule{move.from, move.to, Signal::reception, letter});
            rule.counter_use = std::make_shared<const CounterUse>(CounterUse{rule});
        }
    }
    return rules;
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
