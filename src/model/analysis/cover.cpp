#include "model/analysis/cover.hpp"

#include <deque>
#include <utility>

#include "model/analysis/mentions.hpp"

namespace recount {
namespace {

/// Unit propagation. A fact is "this state is occupied", "this letter is sent" or "this variable has this value". A
/// rule needs one fact of each of its premises. It waits for the first that is not met, and is then looked at again.
class Propagation {
public:
    Propagation(const Model& model, const std::vector<RuleId>& rules, const Box& start,
                const std::function<void(std::uint64_t)>& spend, bool forward)
        : model_(model),
          rules_(rules),
          spend_(spend),
          forward_(forward),
          sender_(model.letters.size()),
          met_(rules.size()) {
        for (const Interval range : start.agents) known_.push_back(range.high > 0);
        known_.resize(known_.size() + model.letters.size());
        for (const std::vector<bool>& values : start.values) {
            first_value_.push_back(known_.size());
            known_.insert(known_.end(), values.begin(), values.end());
        }
        first_waiting_.assign(known_.size(), none);
    }

    Cover run() {
        for (std::uint32_t index = 0; index < rules_.size(); ++index) consider(index);
        for (; !news_.empty(); news_.pop_front()) {
            for (std::uint32_t entry = first_waiting_[news_.front()]; entry != none; entry = waiting_[entry].next) {
                if (met_[waiting_[entry].rule] == waiting_[entry].premise) consider(waiting_[entry].rule);
            }
        }
        std::vector<bool> reliable(model_.letters.size());
        for (std::size_t index = 0; index < rules_.size(); ++index) {
            const Rule& rule = model_.rules[rules_[index]];
            if (met_[index] == none && rule.signal == Signal::reliable) reliable[rule.letter] = true;
        }
        for (std::size_t index = 0; index < rules_.size(); ++index) {
            const Rule& rule = model_.rules[rules_[index]];
            if (met_[index] == none || (rule.is_reception() && reliable[rule.letter]))
                cover_.live_rules.push_back(rules_[index]);
        }
        known_.resize(model_.states.size());
        cover_.occupied = std::move(known_);
        return std::move(cover_);
    }

private:
    static constexpr std::uint32_t none = UINT32_MAX;
    struct Waiting {
        std::uint32_t rule;
        std::uint32_t premise;
        std::uint32_t next;
    };

    [[nodiscard]] std::size_t sent(LetterId letter) const { return model_.states.size() + letter; }

    /// Calls `need` with the facts of each premise, while it returns true.
    template <class Need>
    bool each_premise(const Rule& rule, const Need& need) {
        const auto one = [&](std::size_t fact) { return need(facts_ = {fact}); };
        const auto mover = [&](std::optional<StateId> state) { return !state || one(*state); };
        if (!mover(forward_ ? rule.from : rule.to) || (rule.is_reception() && !one(sent(rule.letter)))) return false;
        if (!std::ranges::all_of(rule.partners, mover, &Move::from)) return false;
        spend_(guard_work(rule));
        return !rule.guard || std::ranges::all_of(conjuncts(rule.guard), [&](const SetPtr& part) {
            facts_.clear();
            if (const auto* sum = part->as<Sum>(); sum != nullptr && sum->range.low > 0) {
                for (const Term& term : sum->terms) facts_.push_back(term.state);
            } else if (const auto* test = part->as<ValueIn>()) {
                for (const ValueId value : test->values) facts_.push_back(first_value_[test->variable] + value);
            }
            return facts_.empty() || need(facts_);
        });
    }

    void consider(std::uint32_t index) {
        const RuleId id = rules_[index];
        const Rule& rule = model_.rules[id];
        met_[index] = 0;
        const bool enabled = each_premise(rule, [&](const std::vector<std::size_t>& facts) {
            ++met_[index];
            if (std::ranges::any_of(facts, [&](std::size_t fact) { return bool{known_[fact]}; })) return true;
            for (const std::size_t fact : facts) {
                const auto entry = static_cast<std::uint32_t>(waiting_.size());
                waiting_.push_back({index, met_[index], std::exchange(first_waiting_[fact], entry)});
            }
            return false;
        });
        if (!enabled) return;
        met_[index] = none;
        const auto arrive = [&](std::optional<StateId> state) {
            if (!state || !learn(*state)) return;
            cover_.discoveries.push_back(rule.is_reception() ? Discovery{*state, sender_[rule.letter], id}
                                                             : Discovery{*state, id, {}});
        };
        arrive(forward_ ? rule.to : rule.from);
        for (const Move& partner : rule.partners) arrive(partner.to);
        if (rule.is_broadcast() && learn(sent(rule.letter))) sender_[rule.letter] = id;
        for (const auto [variable, value] : rule.writes) learn(first_value_[variable] + value);
    }

    bool learn(std::size_t fact) {
        if (known_[fact]) return false;
        known_[fact] = true;
        news_.push_back(fact);
        return true;
    }

    const Model& model_;
    const std::vector<RuleId>& rules_;
    const std::function<void(std::uint64_t)>& spend_;
    bool forward_;
    std::vector<RuleId> sender_;
    std::vector<std::uint32_t> met_;  ///< For each rule, the premise that it waits for; `none` once it is live.
    std::vector<bool> known_;
    std::vector<std::size_t> first_value_;
    std::vector<std::uint32_t> first_waiting_;
    std::vector<Waiting> waiting_;
    std::vector<std::size_t> facts_;
    std::deque<std::size_t> news_;
    Cover cover_;
};

}  // namespace

Cover cover(const Model& model, const std::vector<RuleId>& rules, const Box& start,
            const std::function<void(std::uint64_t)>& spend, Direction direction) {
    return Propagation(model, rules, start, spend, direction == Direction::forward).run();
}

}  // namespace recount
