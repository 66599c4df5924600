// Concludes: all that a start reaches lies in a diagram, although steps may lead out of the diagram itself.
//
// The invariant is the diagram together with linear equations, each for some case, and with inequalities. A cut is a
// set whose members break one of those. The proof is an induction over runs. Take a step from a configuration that lies
// in the diagram and meets the equations of its cases. The step keeps the equations true and lowers the sum of no
// inequality, so it cannot end in a cut; and it ends nowhere else outside the diagram.

#include "checker/rules/invariant.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "checker/kernel/measure.hpp"
#include "checker/rules/inductiveness.hpp"

namespace recount::checker {
namespace {

using Number = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// A sum that is said to be 0: a factor for some states, and under `constant` a number.
using Row = std::map<Id, Number>;
constexpr Id constant = std::numeric_limits<Id>::max();

/// The outside has the factor 0.
Number factor_in(const Row& row, std::optional<StateId> state) {
    return state && row.contains(*state) ? row.at(*state) : Number(0);
}

/// Sums that are known to be 0. Any multiple of one may be taken from another.
class Zeros {
public:
    void add(Row row, Diagrams& diagrams) {
        row = remainder(std::move(row), diagrams);
        if (!row.empty()) rows_[row.begin()->first] = row;
    }

    [[nodiscard]] Row remainder(Row row, Diagrams& diagrams) const {
        for (;; diagrams.tick()) {
            std::erase_if(row, [](const auto& entry) { return entry.second == 0; });
            if (row.empty() || !rows_.contains(row.begin()->first)) return row;
            const Row& zero = rows_.at(row.begin()->first);
            const Number divisor = gcd(row.begin()->second, zero.begin()->second);
            const Number times = row.begin()->second / divisor;
            for (auto& [state, factor] : row) factor *= zero.begin()->second / divisor;
            for (const auto& [state, factor] : zero) row[state] -= times * factor;
        }
    }

private:
    std::map<Id, Row> rows_;
};

class InvariantCheck {
public:
    explicit InvariantCheck(Images& images) : images_(images), diagrams_(images.diagrams) {}

    [[nodiscard]] std::vector<Row> rows_of(const std::vector<Equation>& equations) const {
        std::vector<Row> rows;
        for (const auto& [terms, value] : equations) {
            Row& row = rows.emplace_back(Row{{constant, -Number(value)}});
            for (const auto [state, factor] : terms)
                require(state < states_ && row.emplace(state, factor).second, "an equation is ill-formed");
        }
        return rows;
    }

    [[nodiscard]] Zeros zeros_of(const std::vector<Equation>& equations) const {
        Zeros zeros;
        for (const Row& row : rows_of(equations)) zeros.add(row, diagrams_);
        return zeros;
    }

    /// Whether the rows are 0 for all members of `set` at which the known ones are.
    [[nodiscard]] bool follow(const std::vector<Row>& rows, const Zeros& known, Ref set) const {
        const auto follow_from = [&](const Zeros& zeros) {
            return std::ranges::all_of(rows, [&](const Row& row) { return zeros.remainder(row, diagrams_).empty(); });
        };
        if (set == no_points || follow_from(known)) return true;
        Zeros more = known;
        for (Id state = 0; state < states_; ++state) {
            const Wide most = maximum_of(diagrams_, set, {{StateId{state}, 1}});
            if (most == -maximum_of(diagrams_, set, {{StateId{state}, -1}}))
                more.add({{state, 1}, {constant, -Number(most)}}, diagrams_);
        }
        return follow_from(more);
    }

    /// Rows that are 0 before the rule fires only if the given ones are afterwards. An agent that has a choice must
    /// add the same to each sum whatever it does, or else not be there.
    [[nodiscard]] std::vector<Row> before(const Rule& rule, const std::vector<Row>& after) const {
        std::map<StateId, std::vector<std::optional<StateId>>> choices_from;
        if (rule.signal != Signal::none) {
            for (const Move& reception : images_.system.letter(rule).receptions)
                choices_from[*reception.from].push_back(reception.to);
        }
        if (rule.signal == Signal::lossy) {
            for (auto& [from, choices] : choices_from) choices.emplace_back(from);
        }
        std::vector<Row> rows;
        for (const Row& later : after) {
            Row row = later;
            for (const auto& [from, choices] : choices_from) {
                const Number factor = factor_in(later, choices[0]);
                row[from] = factor;
                if (!std::ranges::all_of(choices, [&](auto to) { return factor_in(later, to) == factor; }))
                    rows.push_back(only_movers_in(rule, from));
            }
            for (const auto& [from, to, count] : rule.movers) {
                const Number change = (factor_in(later, to) - factor_in(row, from)) * count;
                row[constant] += change;
            }
            rows.push_back(row);
        }
        return rows;
    }

    /// The row which is 0 if the state holds no agents but movers of the rule.
    static Row only_movers_in(const Rule& rule, StateId state) {
        Row row{{state, 1}};
        for (const Move& move : rule.movers) {
            if (move.from == state) row[constant] -= move.count;
        }
        return row;
    }

    void check_steps(Ref node, const std::vector<ReachInvariant::Case>& cases, const std::vector<Ref>& scopes) {
        std::vector<Zeros> known;
        for (const ReachInvariant::Case& each : cases) known.push_back(zeros_of(each.equations));
        for (const Rule& rule : images_.system.model.rules) {
            if (rule.signal == Signal::reception) continue;
            const auto any = [](const Move& /*reception*/) { return true; };
            const Hearing hearing = rule.signal == Signal::none ? Hearing{} : images_.hearing(rule, false, any);
            const Firing firing = images_.with_receivers(rule, hearing, false);
            for (std::size_t to = 0; to < cases.size(); ++to) {
                const Ref sources = diagrams_.both(node, images_.image(scopes[to], firing));
                if (sources == no_points) continue;
                const std::vector<Row> rows = before(rule, rows_of(cases[to].equations));
                for (std::size_t from = 0; from < cases.size(); ++from)
                    require(follow(rows, known[from], diagrams_.both(sources, scopes[from])), "a sum is not conserved");
            }
        }
    }

    /// The largest value in the set of `sign` times the row, plus `given`; -1 if the set is empty.
    [[nodiscard]] Number largest(Ref set, const Row& row, int sign, Row given = {}) const {
        for (const auto& [state, factor] : row) given[state] += sign * factor;
        std::vector<Term> terms;
        for (const auto& [state, factor] : given) {
            if (abs(factor) >= unbounded) throw Beyond("a coefficient does not fit in 63 bits");
            if (state != constant) terms.push_back({StateId{state}, static_cast<Count>(factor)});
        }
        return set == no_points ? Number(-1) : maximum_of(diagrams_, set, terms) + given[constant];
    }

    void check_inequality(const Row& inequality, Ref start, const std::vector<Set>& given) const {
        for (const Rule& rule : images_.system.model.rules) {
            Number change = 0;
            for (const auto& [from, to, count] : rule.movers)
                change += (factor_in(inequality, to) - factor_in(inequality, from)) * count;
            require(change >= 0, "a rule lowers the sum of an inequality");
        }
        // A given sum is at or beyond each end of its range: slack >= 0. So it is enough that inequality >= slack.
        bool shown = largest(start, inequality, -1) <= 0;
        for (const Set& sum : given) {
            for (const auto& [end, sign] : {std::pair(sum.range.low, 1), std::pair(sum.range.high, -1)}) {
                Row slack = rows_of({{sum.terms, end}})[0];
                for (auto& [state, factor] : slack) factor *= sign;
                shown = shown || (end != -sign * unbounded && largest(start, inequality, -1, slack) <= 0);
            }
        }
        require(shown, "the start is not shown to satisfy an inequality");
    }

private:
    Images& images_;
    Diagrams& diagrams_;
    std::size_t states_ = images_.system.model.states.size();
};

}  // namespace

void check_invariant(Images& images, const std::vector<Ref>& nodes, const ReachInvariant& invariant, Ref start,
                     const std::vector<Set>& given) {
    Diagrams& diagrams = images.diagrams;
    InvariantCheck check(images);
    std::vector<Equation> stated;
    for (const Set& sum : given)
        if (sum.range.low == sum.range.high) stated.push_back({sum.terms, sum.range.low});
    const Ref node = node_at(nodes, invariant.set);
    std::vector<Ref> scopes;
    Ref cuts = no_points;
    for (const ReachInvariant::Case& each : invariant.cases) {
        const Ref scope = scopes.emplace_back(node_at(nodes, each.where));
        require(check.follow(check.rows_of(each.equations), check.zeros_of(stated), diagrams.both(start, scope)),
                "the start is not shown to meet an equation");
        const Zeros known = check.zeros_of(each.equations);
        for (const auto& [cut, equation] : each.cuts) {
            const Row row = check.rows_of({equation})[0];
            require(check.follow({row}, known, all_points), "the equation of a cut is not one of its case");
            require(check.largest(node_at(nodes, cut), row, 1) < 0 || check.largest(node_at(nodes, cut), row, -1) < 0,
                    "a cut may meet its equation");
            cuts = diagrams.either(cuts, diagrams.both(scope, node_at(nodes, cut)));
        }
    }
    for (const auto& [cut, inequality] : invariant.inequalities) {
        check.check_inequality(check.rows_of({inequality})[0], start, given);
        require(check.largest(node_at(nodes, cut), check.rows_of({inequality})[0], 1) < 0,
                "a cut may satisfy its inequality");
        cuts = diagrams.either(cuts, node_at(nodes, cut));
    }
    require(scopes.empty() || diagrams.covered(node, diagrams.united(scopes)), "the cases do not cover the invariant");
    if (!scopes.empty()) check.check_steps(node, invariant.cases, scopes);
    require(diagrams.covered(start, node, cuts), "the invariant does not hold its start");
    require(!crossing_rule(images, node, complement(diagrams.either(node, cuts)), true), "a step leaves the invariant");
}

}  // namespace recount::checker
