// Gaussian elimination without fractions. A row is a sparse vector, whose columns are numbered like states.

#include "model/analysis/equations.hpp"

#include <map>
#include <numeric>

namespace recount {
namespace {

/// The result has no common divisor, and begins with a positive coefficient.
Weights without_column(StateId column, Weights row, const Weights& pivot) {
    const Count own = coefficient_of(row, column);
    const Count other = coefficient_of(pivot, column);
    const Count common = std::gcd(own, other);
    for (Term& term : row) term.coefficient = checked_multiply(term.coefficient, other / common);
    for (const auto [state, factor] : pivot) row.push_back({state, checked_multiply(factor, -own / common)});
    row = primitive(collected(std::move(row)));
    return row.empty() || row.front().coefficient > 0 ? row : negated(std::move(row));
}

/// Rows under their first columns, which differ.
class Echelon : public std::map<StateId, Weights> {
public:
    void add(Weights row, const Budget& budget) {
        while (!row.empty()) {
            budget.spend(20 + 4 * row.size());
            const auto [pivot, is_new] = try_emplace(row.front().state, row);
            if (is_new) return;
            row = without_column(pivot->first, std::move(row), pivot->second);
        }
    }
};

StateId column_at(std::size_t number) { return static_cast<StateId>(number); }

/// Appends the terms from column `first` on, and the value in column `last`.
void append_to_row(Weights& row, const Equation& equation, std::size_t first, std::size_t last) {
    for (const auto [state, factor] : equation.terms) row.push_back({column_at(first + state), factor});
    if (equation.value != 0) row.push_back({column_at(last), equation.value});
}

Weights row_of(const Equation& equation, std::size_t last) {
    Weights row;
    append_to_row(row, equation, 0, last);
    return row;
}

Equation equation_in(const Weights& row, std::size_t first, std::size_t last) {
    Equation equation{{}, coefficient_of(row, column_at(last))};
    for (const auto [column, factor] : row) {
        if (column != last) equation.terms.push_back({column_at(column - first), factor});
    }
    return equation;
}

}  // namespace

Equation eliminated(StateId state, const Equation& first, const Equation& second) {
    constexpr std::size_t last = UINT32_MAX;
    return equation_in(without_column(state, row_of(first, last), row_of(second, last)), 0, last);
}

std::vector<Equation> reduced(const std::vector<Equation>& equations, const std::vector<StateId>& order,
                              const Budget& budget) {
    const auto renumbered = [](Equation equation, const std::vector<StateId>& numbers) {
        for (Term& term : equation.terms) term.state = numbers[term.state];
        std::ranges::sort(equation.terms);
        return equation;
    };
    std::vector<StateId> places(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) places[order[place]] = column_at(place);
    Echelon rows;
    for (const Equation& equation : equations) rows.add(row_of(renumbered(equation, places), order.size()), budget);
    std::vector<Equation> result;
    for (auto& [first, row] : rows) {
        for (std::size_t i = 1; i < row.size();) {
            budget.spend(10);
            const auto pivot = rows.find(row[i].state);
            if (pivot == rows.end()) {
                ++i;
            } else {
                row = without_column(pivot->first, std::move(row), pivot->second);
            }
        }
        result.push_back(renumbered(equation_in(row, 0, order.size()), order));
    }
    return result;
}

// Each row has an image on the left and its equation on the right. The rows whose left half cancels are the result.
std::vector<Equation> surviving(const std::vector<Equation>& equations,
                                const std::function<Equation(const Equation&)>& image,
                                const std::vector<Equation>& known, std::size_t unknowns, const Budget& budget) {
    Echelon rows;
    for (const Equation& equation : known) rows.add(row_of(equation, unknowns), budget);
    const std::size_t right = unknowns + 1;
    for (const Equation& equation : equations) {
        Weights row = row_of(image(equation), unknowns);
        append_to_row(row, equation, right, right + unknowns);
        rows.add(std::move(row), budget);
    }
    std::vector<Equation> result;
    for (const auto& [first, row] : rows) {
        if (first >= right) result.push_back(equation_in(row, right, right + unknowns));
    }
    return result;
}

AffineHull::AffineHull(std::size_t states) {
    for (std::size_t state = 0; state < states; ++state) equations.push_back({{{column_at(state), 1}}, 0});
    equations.push_back({{}, 1});
}

// One equation that the point breaks is dropped, and a multiple of it mends each of the others.
bool AffineHull::add(const std::vector<Count>& agents, const Budget& budget) {
    const auto surplus = [&](const Equation& equation) {
        Count total = -equation.value;
        for (const auto [state, factor] : equation.terms)
            total = checked_add(total, checked_multiply(factor, agents[state]));
        return Equation{{}, total};
    };
    budget.spend(equations.size() / 2);
    const auto is_met = [&](const Equation& equation) { return surplus(equation).value == 0; };
    if (std::ranges::all_of(equations, is_met)) return false;
    const auto broken = std::ranges::stable_partition(equations, is_met);
    const std::vector<Equation> mended = surviving({broken.begin(), broken.end()}, surplus, {}, agents.size(), budget);
    equations.erase(broken.begin(), broken.end());
    equations.insert(equations.end(), mended.begin(), mended.end());
    return true;
}

}  // namespace recount
