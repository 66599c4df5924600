#include "model/configuration.hpp"

#include <numeric>

namespace recount {

Weights collected(std::vector<Term> terms) {
    std::ranges::sort(terms);
    Weights sums;
    for (const Term term : terms) {
        if (sums.empty() || sums.back().state != term.state) sums.push_back({term.state, 0});
        sums.back().coefficient = checked_add(sums.back().coefficient, term.coefficient);
    }
    std::erase_if(sums, [](Term term) { return term.coefficient == 0; });
    return sums;
}

Weights primitive(Weights terms) {
    Count divisor = 0;
    for (const Term term : terms) divisor = std::gcd(divisor, term.coefficient);
    for (Term& term : terms) term.coefficient /= divisor;
    return terms;
}

Weights negated(Weights terms) {
    for (Term& term : terms) term.coefficient = -term.coefficient;
    return terms;
}

Weights combination(Count a, Weights left, Count b, const Weights& right) {
    for (Term& term : left) term.coefficient = checked_multiply(a, term.coefficient);
    for (const auto [state, factor] : right) left.push_back({state, checked_multiply(b, factor)});
    return collected(std::move(left));
}

Count coefficient_of(const Weights& terms, StateId state) {
    const auto term = std::ranges::lower_bound(terms, state, {}, &Term::state);
    return term != terms.end() && term->state == state ? term->coefficient : 0;
}

Count dot_product(const Weights& sum, const Weights& effect) {
    Count change = 0;
    for (const auto [state, amount] : effect) {
        const auto term = std::ranges::lower_bound(sum, state, {}, &Term::state);
        if (term != sum.end() && term->state == state)
            change = checked_add(change, checked_multiply(term->coefficient, amount));
    }
    return change;
}

}  // namespace recount
