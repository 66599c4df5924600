#include "engine/explicit/clauses.hpp"

#include <map>

#include "model/analysis/literals.hpp"

namespace recount::engine {
namespace {

class ClauseWriter {
public:
    ClauseWriter(const Model& model, const Budget& budget) : model_(model), budget_(budget) {}

    std::vector<Clause> run(const SetPtr& set) {
        const auto join = [&](bool intersection, const std::vector<SetPtr>& operands, const auto& clause_of) {
            std::vector<std::size_t> parts;
            for (const SetPtr& operand : operands) parts.push_back(clause_of(operand));
            return junction(intersection, std::move(parts));
        };
        const auto atom = [&](const SetExpr& part, bool inside) { return of(part, !inside); };
        junction(true, {fold_literals<std::size_t>({set.get()}, atom, join)});
        return std::move(clauses_);
    }

private:
    using Kind = Clause::Kind;

    std::size_t add(Clause clause) {
        budget_.spend(20 + clause.terms.size());
        clauses_.push_back(std::move(clause));
        return clauses_.size() - 1;
    }

    std::size_t junction(bool all, std::vector<std::size_t> parts) {
        return add({.kind = all ? Kind::all : Kind::any, .parts = std::move(parts)});
    }

    std::size_t bound(Kind kind, const Weights& terms, Count limit) {
        const auto [entry, added] = bounds_.try_emplace({kind, limit, terms}, clauses_.size());
        return added ? add({kind, terms, limit}) : entry->second;
    }

    /// The bounds that all hold in the range, or of which one holds outside it.
    void add_bounds(const Weights& terms, Interval range, bool negated, std::vector<std::size_t>& parts) {
        if (range.low > 0)
            parts.push_back(negated ? bound(Kind::at_most, terms, range.low - 1)
                                    : bound(Kind::at_least, terms, range.low));
        if (range.bounded())
            parts.push_back(negated ? bound(Kind::at_least, terms, range.high + 1)
                                    : bound(Kind::at_most, terms, range.high));
    }

    std::size_t other(const SetPtr& atom, bool negated) {
        return add({.kind = Kind::other, .atom = {negated ? negation(atom) : atom}});
    }

    std::size_t of(const Cube& cube, bool negated) {
        std::vector<std::size_t> parts;
        Weights unlisted;
        auto listed = cube.bounds.begin();
        for (const StateId state : model_.states.ids()) {
            listed != cube.bounds.end() && listed->state == state
                ? add_bounds({{state, 1}}, (listed++)->range, negated, parts)
                : unlisted.push_back({state, 1});
        }
        add_bounds(unlisted, {0, 0}, negated, parts);
        for (const ValueIn& test : cube.shared) parts.push_back(other(make_set(test), negated));
        return junction(!negated, std::move(parts));
    }

    std::size_t of(const SetExpr& atom, bool negated) {
        if (const auto* cube = atom.as<Cube>()) return of(*cube, negated);
        const auto* sum = atom.as<Sum>();
        if (sum == nullptr) return other(make_set(atom.form), negated);
        std::vector<std::size_t> parts;
        add_bounds(sum->terms, sum->range, negated, parts);
        return parts.size() == 1 ? parts.front() : junction(!negated, std::move(parts));
    }

    const Model& model_;
    const Budget& budget_;
    std::vector<Clause> clauses_;
    std::map<std::tuple<Kind, Count, Weights>, std::size_t> bounds_;
};

}  // namespace

std::vector<Clause> clauses_of(const Model& model, const SetPtr& set, const Budget& budget) {
    return ClauseWriter(model, budget).run(set);
}

Count shortfall(const Clause& atom, Walker& walker) {
    if (atom.kind == Clause::Kind::other) return walker.is_in(atom.atom) ? 0 : 1;
    const bool lower = atom.kind == Clause::Kind::at_least;
    Count sum = 0;
    const auto add = [&](Term term) {
        const Count agents = walker.count(term.state);
        sum = capped_sum(sum, agents != omega ? capped_product(agents, term.coefficient) : lower ? unbounded : 0);
    };
    if (atom.terms.size() <= 16 || atom.terms.size() <= 4 * walker.occupied().size()) {
        walker.budget().spend(1 + atom.terms.size() / 4);
        std::ranges::for_each(atom.terms, add);
    } else {
        walker.budget().spend(1 + 2 * walker.occupied().size());
        for (const StateId state : walker.occupied()) {
            const auto term = std::ranges::lower_bound(atom.terms, state, {}, &Term::state);
            if (term != atom.terms.end() && term->state == state) add(*term);
        }
    }
    if (lower ? sum >= atom.bound : sum <= atom.bound) return 0;
    return lower ? atom.bound - sum : sum - std::max<Count>(atom.bound, 0) + (sum == 0 ? 1 : 0);
}

}  // namespace recount::engine
