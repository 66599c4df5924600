#include "checker/rules/thresholds.hpp"

#include "checker/kernel/guards.hpp"

namespace recount::checker {

ThresholdGuards::ThresholdGuards(const System& system, FormulaBuilder& builder)
    : system_(system),
      builder_(builder),
      rules_changing_(system.model.states.size()),
      values_written_(system.model.variables.size()) {
    for (const Rule& rule : system.model.rules) {
        for (const auto& [state, change] : effect_of(rule)) rules_changing_[state].push_back(&rule);
        for (const auto [variable, value] : rule.writes) values_written_[variable].insert(value);
    }
}

Condition ThresholdGuards::passed_between(const Rule& rule, const SymbolicConfiguration& earlier,
                                          const SymbolicConfiguration& later) {
    Moments moments{earlier.without_movers(rule), later.without_movers(rule)};
    return weakened({system_.listed(rule.guard)}, moments);
}

const SymbolicConfiguration* ThresholdGuards::Moments::for_trend(Trend trend) const {
    if (!trend.may_rise) return &earlier;
    return trend.may_fall ? nullptr : &later;
}

Condition ThresholdGuards::weakened(Literal literal, Moments& moments) {
    if (moments.known.contains(literal)) return moments.known[literal];
    const Set& set = system_[literal.set];
    Condition result = FormulaBuilder::truth;
    if (set.form == Form::negation) {
        result = weakened({set.operands[0], !literal.positive}, moments);
    } else if (is_junction(set)) {
        std::vector<Condition> parts;
        for (const Id operand : set.operands) parts.push_back(weakened({operand, literal.positive}, moments));
        result = (set.form == Form::all) == literal.positive ? builder_.all(parts) : builder_.any(parts);
    } else if (set.form == Form::sum && set.modulus == 0) {
        result = weakened_sum(set, literal.positive, moments);
    } else if (set.form == Form::values) {
        const Trend trend = trend_of_values(set);
        const SymbolicConfiguration* moment = moments.for_trend(literal.positive ? trend : trend.reversed());
        if (moment != nullptr) result = moment->lies_in(literal);
    }
    return moments.known[literal] = result;
}

// A range is two comparisons. Inside the range both are true, and outside it one is false.
Condition ThresholdGuards::weakened_sum(const Set& sum, bool positive, const Moments& moments) {
    const Trend trend = trend_of_sum(sum.terms);
    const auto at_least = [&](Wide least) {
        const SymbolicConfiguration* moment = moments.for_trend(trend);
        return moment == nullptr ? FormulaBuilder::truth : builder_.at_least(moment->sum(sum.terms), least);
    };
    const auto at_most = [&](Wide most) {
        const SymbolicConfiguration* moment = moments.for_trend(trend.reversed());
        return moment == nullptr ? FormulaBuilder::truth : builder_.at_most(moment->sum(sum.terms), most);
    };
    const Wide low = widened(sum.range.low);
    const Wide high = widened(sum.range.high);
    const bool is_never_negative = std::ranges::all_of(sum.terms, [](Term term) { return term.coefficient >= 0; });
    if (low > high || (is_never_negative && high < 0))
        return positive ? FormulaBuilder::falsity : FormulaBuilder::truth;
    const bool can_be_below = low > (is_never_negative ? 0 : -endless);
    std::vector<Condition> sides;
    if (low != -endless && (positive || can_be_below)) sides.push_back(positive ? at_least(low) : at_most(low - 1));
    if (high != endless) sides.push_back(positive ? at_most(high) : at_least(high + 1));
    return positive ? builder_.all(sides) : builder_.any(sides);
}

ThresholdGuards::Trend ThresholdGuards::trend_of_sum(const std::vector<Term>& terms) {
    if (const auto known = trends_.find(terms); known != trends_.end()) return known->second;
    const WeightedSum sum(system_.model, terms);
    Trend trend;
    for (const Term term : terms) {
        for (const Rule* rule : rules_changing_[term.state]) {
            const Wide rise = sum.rise(rule->movers);
            trend = {trend.may_rise || rise > 0, trend.may_fall || rise < 0};
        }
    }
    return trends_[terms] = trend;
}

ThresholdGuards::Trend ThresholdGuards::trend_of_values(const Set& test) const {
    Trend trend;
    for (const ValueId value : values_written_[test.variable]) {
        const bool is_inside = std::ranges::binary_search(test.values, value);
        trend = {trend.may_rise || is_inside, trend.may_fall || !is_inside};
    }
    return trend;
}

}  // namespace recount::checker
