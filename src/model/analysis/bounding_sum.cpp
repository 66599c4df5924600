// Every count begins with the weight 1. Where a rule raises the sum, a count that the rule lowers gets just enough more
// weight to pay for that. This is the relaxation of Bellman and Ford. If each rule lowers only one count, it finds the
// least weights within as many rounds as there are counts.

#include "model/analysis/bounding_sum.hpp"

namespace recount {

std::optional<Weights> guess_bounding_sum(const Model& model, const Budget& budget) {
    Weights sum = model.size_terms(true);
    std::vector<Weights> effects;
    try {
        for (const Rule& rule : model.rules) {
            budget.spend(8);
            effects.push_back(rule.effect());
        }
        for (std::size_t round = 0; round <= sum.size(); ++round) {
            bool has_changed = false;
            for (const Weights& effect : effects) {
                budget.spend(effect.size());
                Count rise = 0;
                for (const auto [state, change] : effect)
                    rise = checked_add(rise, checked_multiply(change, sum[state].coefficient));
                if (rise <= 0) continue;
                const auto lowered = std::ranges::find_if(effect, [](Term term) { return term.coefficient < 0; });
                if (lowered == effect.end()) return std::nullopt;
                Count& weight = sum[lowered->state].coefficient;
                weight = checked_add(weight, divided_up(rise, -lowered->coefficient));
                has_changed = true;
            }
            if (!has_changed) return sum;
            // Weights spread against the flow of agents, and a file may list its rules either way.
            std::ranges::reverse(effects);
        }
    } catch (const LimitReached&) {
        // A weight has overflowed, or the budget is spent. The caller's next poll tells which.
    }
    return std::nullopt;
}

}  // namespace recount
