#include "checker/kernel/guards.hpp"

namespace recount::checker {
namespace {

class Possibility {
public:
    Possibility(const System& system, const PartialConfiguration& known) : system_(system), known_(known) {}

    bool may_hold(Literal literal) {
        if (!results_.contains(literal)) {
            const bool result = by_form(system_[literal.set], literal.positive);
            results_[literal] = result;
        }
        return results_[literal];
    }

private:
    bool by_form(const Set& set, bool positive) {
        const auto operand_may_hold = [&](Id operand) { return may_hold({operand, positive}); };
        switch (set.form) {
            case Form::negation:
                return may_hold({set.operands[0], !positive});
            case Form::all:
            case Form::any:
                return (set.form == Form::all) == positive ? std::ranges::all_of(set.operands, operand_may_hold)
                                                           : std::ranges::any_of(set.operands, operand_may_hold);
            case Form::sum: {
                const bool is_zero = std::ranges::all_of(set.terms, known_.is_empty, &Term::state);
                return !is_zero || admits(set, 0) == positive;
            }
            case Form::values:
                return may_have_value(set, positive);
            case Form::cube: {
                const auto is_lacking = [&](const Bound& bound) {
                    return bound.range.low > 0 && known_.is_empty(bound.state);
                };
                return !positive || (std::ranges::none_of(set.bounds, is_lacking) &&
                                     std::ranges::all_of(set.operands, operand_may_hold));
            }
            default:
                return true;
        }
    }

    [[nodiscard]] bool may_have_value(const Set& test, bool positive) const {
        if (positive)
            return std::ranges::any_of(test.values,
                                       [&](ValueId value) { return known_.may_have(test.variable, value); });
        constexpr Id most_values = 10'000'000;
        const Id values = system_.model.variables[test.variable].size;
        if (values > most_values) throw Beyond("a variable in a guard has at most 10,000,000 values");
        for (Id position = 0; position < values; ++position) {
            const ValueId value{position};
            if (known_.may_have(test.variable, value) && !std::ranges::binary_search(test.values, value)) return true;
        }
        return false;
    }

    const System& system_;
    const PartialConfiguration& known_;
    std::map<Literal, bool> results_;
};

}  // namespace

bool may_pass_guard(const System& system, const Rule& rule, const PartialConfiguration& known) {
    return Possibility(system, known).may_hold({system.listed(rule.guard)});
}

std::vector<ValueId> values_before(const System& system, const Rule& rule, VariableId variable, const Poll& poll) {
    std::vector<ValueId> values;
    for (Id position = 0; position < system.model.variables[variable].size; ++position) {
        poll();
        const auto may_have = [&](VariableId other, ValueId value) { return other != variable || value == position; };
        if (may_pass_guard(system, rule, {.may_have = may_have})) values.push_back(ValueId{position});
    }
    return values;
}

std::map<StateId, Wide> effect_of(const Rule& rule) {
    std::map<StateId, Wide> effect;
    for (const auto& [from, to, count] : rule.movers) {
        if (from) effect[*from] -= count;
        if (to) effect[*to] += count;
    }
    std::erase_if(effect, [](const auto& entry) { return entry.second == 0; });
    return effect;
}

}  // namespace recount::checker
