// An induction over runs. Take a step from a configuration that lies in the node and meets the equations of its cases.
// The step keeps the equations true and lowers no floor, so it cannot end in a cut; and it ends nowhere else outside
// the node.

#include "checker/rules/invariant.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "checker/kernel/measure.hpp"
#include "checker/rules/derivations.hpp"
#include "checker/rules/inductiveness.hpp"

namespace recount::checker {
namespace {

using Number = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// A sum that is said to be 0: a factor for some states, and under `constant` a number.
using Row = std::map<Id, Number>;
constexpr Id constant = outside - 1;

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
            const Wide most = maximum_of(diagrams_, set, {{state, 1}});
            if (most == -maximum_of(diagrams_, set, {{state, -1}}))
                more.add({{state, 1}, {constant, -Number(most)}}, diagrams_);
        }
        return follow_from(more);
    }

    /// Rows that are 0 before the rule fires only if the given ones are afterwards. An agent that has a choice must
    /// add the same to each sum whatever it does, or else not be there.
    [[nodiscard]] std::vector<Row> before(const Rule& rule, std::vector<Row> after) const {
        std::map<Id, std::vector<Id>> ends;
        if (rule.signal != Signal::none) {
            const Letter& letter = images_.system.letter(rule);
            for (const auto& [from, to] : letter.receptions) ends[from].push_back(to);
            for (auto& [from, choices] : ends)
                if (rule.signal == Signal::lossy) choices.push_back(from);
        }
        std::vector<Row> rows;
        for (Row& old : after) {
            Row row = old;
            for (const auto& [from, choices] : ends) {
                row[from] = old[choices[0]];
                if (std::ranges::all_of(choices, [&, &from = from](Id to) { return old[to] == row[from]; })) continue;
                Row& alone = rows.emplace_back(Row{{from, 1}});
                for (const Move& move : rule.movers) alone[constant] -= move.from == from ? move.count : 0;
            }
            for (const auto& [from, to, count] : rule.movers) row[constant] += (old[to] - row[from]) * count;
            rows.push_back(row);
        }
        return rows;
    }

    void check_steps(Ref node, const std::vector<Case>& cases, const std::vector<Ref>& scopes) {
        std::vector<Zeros> known;
        for (const Case& each : cases) known.push_back(zeros_of(each.equations));
        for (const Rule& rule : images_.system.model.rules) {
            if (rule.signal == Signal::reception) continue;
            const auto any = [](Id, Id) { return true; };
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
            if (state != constant) terms.push_back({state, static_cast<Count>(factor)});
        }
        return set == no_points ? Number(-1) : maximum_of(diagrams_, set, terms) + given[constant];
    }

    void check_floor(const Row& floor, Ref start, const std::vector<Set>& given) const {
        const auto weight = [&](Id state) { return floor.contains(state) ? floor.at(state) : Number(0); };
        for (const Rule& rule : images_.system.model.rules) {
            Number change = 0;
            for (const auto& [from, to, count] : rule.movers) change += (weight(to) - weight(from)) * count;
            require(change >= 0, "a rule lowers the sum of a floor");
        }
        // A given sum is at or beyond each end of its range: slack >= 0. So it is enough that floor >= slack.
        bool shown = largest(start, floor, -1) <= 0;
        for (const Set& sum : given) {
            for (const auto& [end, sign] : {std::pair(sum.range.low, 1), std::pair(sum.range.high, -1)}) {
                Row slack = rows_of({{sum.terms, end}})[0];
                for (auto& [state, factor] : slack) factor *= sign;
                shown = shown || (end != -sign * unbounded && largest(start, floor, -1, slack) <= 0);
            }
        }
        require(shown, "the start is not shown to keep to a floor");
    }

private:
    Images& images_;
    Diagrams& diagrams_;
    std::size_t states_ = images_.system.model.states.size();
};

}  // namespace

void check_invariant(Images& images, const std::vector<Ref>& nodes, const Invariant& invariant, Ref start,
                     const std::vector<Set>& given) {
    Diagrams& diagrams = images.diagrams;
    InvariantCheck check(images);
    std::vector<Equation> stated;
    for (const Set& sum : given)
        if (sum.range.low == sum.range.high) stated.push_back({sum.terms, sum.range.low});
    const Ref node = node_at(nodes, invariant.node);
    std::vector<Ref> scopes;
    Ref cuts = no_points;
    for (const Case& each : invariant.cases) {
        const Ref scope = scopes.emplace_back(node_at(nodes, each.node));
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
    for (const auto& [cut, floor] : invariant.floors) {
        check.check_floor(check.rows_of({floor})[0], start, given);
        require(check.largest(node_at(nodes, cut), check.rows_of({floor})[0], 1) < 0, "a cut may keep to its floor");
        cuts = diagrams.either(cuts, node_at(nodes, cut));
    }
    require(scopes.empty() || diagrams.covered(node, diagrams.united(scopes)), "the cases do not cover the invariant");
    if (!scopes.empty()) check.check_steps(node, invariant.cases, scopes);
    require(diagrams.covered(start, node, cuts), "the invariant does not hold its start");
    require(!crossing_rule(images, node, complement(diagrams.either(node, cuts)), true), "a step leaves the invariant");
}

}  // namespace recount::checker
