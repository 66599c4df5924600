#include "checker/rules/traps.hpp"

#include <set>

#include "checker/kernel/guards.hpp"

namespace recount::checker {
namespace {

class Places {
public:
    Places(const System& system, const Trap& trap, const Poll& poll)
        : system_(system),
          poll_(poll),
          is_trap_(trap.direction == Direction::forward),
          states_(trap.states.begin(), trap.states.end()),
          values_(trap.values.begin(), trap.values.end()) {
        const Model& model = system.model;
        const auto is_value = [&](Write place) {
            return place.variable < model.variables.size() && place.value < model.variables[place.variable].size;
        };
        require((states_.empty() || *states_.rbegin() < model.states.size()) && std::ranges::all_of(values_, is_value),
                "a place of a trap is out of range");
    }

    /// Whether a place is surely marked just after the rule fires; for a siphon, just before.
    [[nodiscard]] bool are_filled_by(const Rule& rule) const {
        const auto has_mover = [&](const Move& mover) { return has(is_trap_ ? mover.to : mover.from); };
        const auto has_write = [&](Write write) { return is_trap_ && values_.contains(write); };
        return std::ranges::any_of(rule.movers, has_mover) || std::ranges::any_of(rule.writes, has_write) ||
               are_needed_by_guard(rule);
    }

    /// Whether the rule's movers or writes may unmark a place; for a siphon, mark one.
    [[nodiscard]] bool may_be_drained_by(const Rule& rule) const {
        for (const auto& [state, change] : effect_of(rule)) {
            if (states_.contains(state) && (is_trap_ ? change < 0 : change > 0)) return true;
        }
        for (const Write write : rule.writes) {
            for (const ValueId old : values_before(system_, rule, write.variable, poll_)) {
                if (old != write.value && values_.contains(is_trap_ ? Write{write.variable, old} : write)) return true;
            }
        }
        return false;
    }

private:
    [[nodiscard]] bool has(std::optional<StateId> state) const { return state && states_.contains(*state); }

    /// The guard shows that a place is marked before the step. For a trap the place must also stay so, which rules out
    /// agents that may hear a broadcast, and variables that are written.
    [[nodiscard]] bool are_needed_by_guard(const Rule& rule) const {
        const auto is_empty = [&](StateId state) { return has(state) && (!is_trap_ || rule.signal == Signal::none); };
        const auto may_have = [&](VariableId variable, ValueId value) {
            const bool is_written = std::ranges::binary_search(rule.writes, variable, {}, &Write::variable);
            return !values_.contains({variable, value}) || (is_trap_ && is_written);
        };
        return !may_pass_guard(system_, rule, {is_empty, may_have});
    }

    const System& system_;
    const Poll& poll_;
    bool is_trap_;
    std::set<StateId> states_;
    std::set<Write> values_;
};

}  // namespace

std::vector<RuleId> check_trap(const System& system, const Trap& trap, const Poll& poll) {
    constexpr const char* no_trap = "a rule that is not excused can empty a trap, or fill a siphon";
    const std::vector<Rule>& rules = system.model.rules;
    const Places places(system, trap, poll);
    const std::set<RuleId> excused(trap.excused.begin(), trap.excused.end());
    require(excused.empty() || *excused.rbegin() < rules.size(), "an excused rule is out of range");
    std::vector<RuleId> filling;
    std::set<LetterId> sent_without_filling;
    std::set<LetterId> draining_when_heard;
    for (Id position = 0; position < rules.size(); ++position) {
        poll();
        const Rule& rule = rules[position];
        if (places.are_filled_by(rule)) {
            filling.push_back(RuleId{position});
        } else if (excused.contains(RuleId{position})) {
            continue;
        } else if (rule.signal == Signal::reception) {
            if (places.may_be_drained_by(rule)) draining_when_heard.insert(rule.letter);
        } else {
            require(!places.may_be_drained_by(rule), no_trap);
            if (rule.signal != Signal::none) sent_without_filling.insert(rule.letter);
        }
    }
    for (const LetterId letter : draining_when_heard) require(!sent_without_filling.contains(letter), no_trap);
    return filling;
}

}  // namespace recount::checker
