// The unknowns are replaced, step by step, by others that are whole just if the old ones are. Euclid's algorithm does
// that until each equation has only one unknown that the earlier equations have not determined. This is the Hermite
// normal form.

#include "encodings/refute/lattice.hpp"

namespace recount::smt::refuting {
namespace {

using Sparse = std::map<std::size_t, Count>;

void add_multiple(Sparse& target, const Sparse& source, Count factor) {
    for (const auto& [index, value] : source) {
        const Count total = checked_add(target[index], checked_multiply(factor, value));
        target[index] = total;
        if (total == 0) target.erase(index);
    }
}

struct Substitute {
    Sparse definition;    ///< In terms of the formula's unknowns.
    Sparse coefficients;  ///< In each equation.
};

/// Leaves one of the substitutes with a coefficient in the equation, and returns it; null if none has one.
Substitute* isolate(std::vector<Substitute*> involved, std::size_t equation, const Budget& budget) {
    for (;;) {
        budget.poll();
        std::erase_if(involved, [&](const Substitute* each) { return !each->coefficients.contains(equation); });
        if (involved.size() <= 1) return involved.empty() ? nullptr : involved.front();
        Substitute* least = std::ranges::min(involved, {}, [&](const Substitute* each) {
            return std::pair(std::abs(each->coefficients.at(equation)), each->coefficients.size());
        });
        for (Substitute* other : involved) {
            if (other == least) continue;
            const Count quotient = other->coefficients.at(equation) / least->coefficients.at(equation);
            add_multiple(other->coefficients, least->coefficients, -quotient);
            add_multiple(least->definition, other->definition, quotient);
        }
    }
}

}  // namespace

std::optional<Comparison> split_off_lattice(const std::vector<const Summands*>& fixed, const RationalPoint& point,
                                            const Budget& budget) {
    std::vector<Substitute> substitutes(point.numerators.size());
    for (std::size_t equation = 0; equation < fixed.size(); ++equation) {
        for (const auto [unknown, coefficient] : *fixed[equation])
            substitutes[unknown].coefficients[equation] = coefficient;
    }
    std::vector<Substitute*> undetermined;
    for (std::size_t unknown = 0; unknown < substitutes.size(); ++unknown) {
        substitutes[unknown].definition[unknown] = 1;
        if (!substitutes[unknown].coefficients.empty()) undetermined.push_back(&substitutes[unknown]);
    }
    for (std::size_t equation = 0; equation < fixed.size(); ++equation) {
        Substitute* determined = isolate(undetermined, equation, budget);
        if (determined == nullptr) continue;
        Summands sum;
        for (const auto& [unknown, coefficient] : determined->definition)
            sum.push_back({static_cast<UnknownId>(unknown), coefficient});
        if (std::optional<Comparison> split = point.just_above(sum)) return split;
        std::erase(undetermined, determined);
    }
    return std::nullopt;
}

}  // namespace recount::smt::refuting
