// Concludes: if a rule fires between two moments of a run, this condition on those two moments is true.
//
// The rule's guard is true at some moment in between. Take a comparison `t >= k` in the guard, once negations are
// pushed down to the comparisons. If no rule lowers t, then it is still true at the later moment. If no rule raises t,
// it was already true at the earlier one. Receptions count among the rules. That covers resets: a reset is a reliable
// broadcast whose reception takes the counter's tokens away.
// Likewise, a variable stays in a set of values if no rule writes another value, and has been in it if no rule writes
// one of them.
//
// Any other comparison counts as true. The guard has no negations left, so all this only weakens it.
#pragma once

#include <set>

#include "checker/kernel/symbolic.hpp"

namespace recount::checker {

class ThresholdGuards {
public:
    /// The system and the builder must outlive this.
    ThresholdGuards(const System& system, FormulaBuilder& builder);

    Condition passed_between(const Rule& rule, const SymbolicConfiguration& earlier,
                             const SymbolicConfiguration& later);

private:
    /// Whether some step may make a comparison true, and whether some step may make it false.
    struct Trend {
        bool may_rise = false;
        bool may_fall = false;

        [[nodiscard]] Trend reversed() const { return {may_fall, may_rise}; }
    };

    /// The agents other than a rule's movers, at both moments.
    struct Moments {
        SymbolicConfiguration earlier;
        SymbolicConfiguration later;
        std::map<Literal, Condition> known;

        /// The moment at which a comparison with this trend is true, if it is true in between; null if there is none.
        [[nodiscard]] const SymbolicConfiguration* for_trend(Trend trend) const;
    };

    Condition weakened(Literal literal, Moments& moments);
    Condition weakened_sum(const Set& sum, bool positive, const Moments& moments);
    Trend trend_of_sum(const std::vector<Term>& terms);
    [[nodiscard]] Trend trend_of_values(const Set& test) const;

    const System& system_;
    FormulaBuilder& builder_;
    std::vector<std::vector<const Rule*>> rules_changing_;  ///< For each count.
    std::vector<std::set<ValueId>> values_written_;         ///< For each variable.
    std::map<std::vector<Term>, Trend> trends_;
};

}  // namespace recount::checker
