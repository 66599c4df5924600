#include "engine/capped/cuts.hpp"

#include "model/analysis/equations.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

Weights negated(Weights terms) {
    for (Term& term : terms) term.coefficient = -term.coefficient;
    return terms;
}

/// A basis of the sums that no rule changes.
std::vector<Equation> conserved_sums(const Model& model, const Budget& budget) {
    std::vector<Weights> changes(model.states.size());
    for (std::size_t rule = 0; rule < model.rules.size(); ++rule) {
        for (const auto [state, change] : model.rules[rule].effect())
            changes[state].push_back({static_cast<StateId>(rule), change});
    }
    std::vector<Equation> counts = AffineHull(model.states.size()).equations;
    counts.pop_back();
    const auto changes_in = [&](const Equation& count) { return Equation{changes[count.terms.front().state]}; };
    return surviving(counts, changes_in, {}, model.states.size() + model.rules.size(), budget);
}

/// The least value of a sum in the start, as far as `first` shows it with the help of one condition of the start.
Count least_at_start(const Layout& layout, const SetPtr& start, const CountingSet& first, const Weights& sum) {
    Count best = sum_range(first, layout.coefficients(sum)).low;
    const auto try_with = [&](Weights given, Count least) {
        given = negated(given);
        given.insert(given.end(), sum.begin(), sum.end());
        const Count rest = sum_range(first, layout.coefficients(collected(given))).low;
        if (rest != -unbounded && least != -unbounded) best = std::max(best, checked_add(rest, least));
    };
    for (const SetPtr& part : conjuncts(start)) {
        const auto* given = part->as<Linear>();
        if (given == nullptr || given->modulus != 0) continue;
        try_with(given->terms, given->range.low);
        try_with(negated(given->terms), -given->range.high);
    }
    return best;
}

}  // namespace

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

// A sum without a negative coefficient has a floor that the caps keep by themselves.
std::vector<Equation> floors_of(const Layout& layout, const SetPtr& start, const CountingSet& first,
                                const std::vector<bool>& is_large, const Budget& budget) {
    std::vector<Equation> floors;
    for (const Equation& circuit : circuits(conserved_sums(layout.model(), budget), is_large, budget)) {
        const Equation one{circuit.terms, least_at_start(layout, start, first, circuit.terms)};
        const Equation other{negated(one.terms), least_at_start(layout, start, first, negated(one.terms))};
        for (const Equation& floor : {one, other}) {
            const bool is_mixed = std::ranges::any_of(floor.terms, [](Term term) { return term.coefficient < 0; });
            if (is_mixed && floor.value != -unbounded && one.value != -other.value) floors.push_back(floor);
        }
    }
    return floors;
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
