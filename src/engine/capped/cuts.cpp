#include "engine/capped/cuts.hpp"

#include "model/analysis/equations.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

std::vector<Equation> circuits(const std::vector<Equation>& equations, const std::vector<bool>& is_large,
                               const Budget& budget) {
    std::vector<StateId> order;
    for (std::uint32_t state = 0; state < is_large.size(); ++state) order.push_back(StateId{state});
    std::ranges::stable_partition(order, [&](StateId state) { return is_large[state]; });
    std::vector<Equation> found;
    std::vector<std::vector<StateId>> supports;
    const auto offer = [&](const Equation& equation) {
        std::vector<StateId> support;
        for (const Term term : equation.terms) {
            if (is_large[term.state]) support.push_back(term.state);
        }
        budget.spend(50 + 4 * supports.size());
        const auto is_within = [&](const auto& smaller) { return std::ranges::includes(support, smaller); };
        if (support.empty() || std::ranges::any_of(supports, is_within)) return;
        found.push_back(equation);
        supports.push_back(std::move(support));
    };
    for (const Equation& equation : reduced(equations, order, budget)) offer(equation);
    for (std::size_t i = 0; i < found.size(); ++i) {
        for (std::size_t j = 0; j < i && found.size() < tuning::most_circuits; ++j) {
            std::vector<StateId> common;
            std::ranges::set_intersection(supports[i], supports[j], std::back_inserter(common));
            for (const StateId state : common) offer(eliminated(state, found[i], found[j]));
        }
    }
    return found;
}

// The sum is largest at the least member of a class, provided that no count with a positive coefficient is at its cap.
CountingSet cut_by(const Layout& layout, const sets::Caps& caps, const Equation& equation, bool below) {
    const sets::Coefficients terms = layout.coefficients(equation.terms);
    std::vector<std::pair<Level, sets::Range>> least_members;
    for (const auto& [level, factor] : terms)
        least_members.emplace_back(level, sets::Range{0, caps.at(level) - ((factor > 0) == below ? 1 : 0)});
    const sets::Range sums = below ? sets::Range{-sets::infinity, equation.value - 1} : sets::Range{equation.value + 1};
    return caps.widened(with_sum_in(sets::box(layout.store(), least_members), terms, sums));
}

}  // namespace recount::engine
