// A set compares sums of counts. A formula may also add the value of a shared variable or a remainder to such a sum.
// Those take only a few values, so a comparison that has them is read once for each.

#include "encodings/decide/formula_reader.hpp"

#include "portfolio/tunables.hpp"

namespace recount::smt {
namespace {

/// The formula cannot be read.
struct Unreadable {};

/// In the configurations of `where`, a term is this sum of counts plus this constant.
struct Piece {
    std::vector<SetPtr> where;
    std::vector<Term> terms;
    Count constant = 0;
};
using Pieces = std::vector<Piece>;

Pieces times(Pieces pieces, Count factor) {
    for (Piece& piece : pieces) {
        for (Term& term : piece.terms) term.coefficient = checked_multiply(term.coefficient, factor);
        piece.constant = checked_multiply(piece.constant, factor);
    }
    return pieces;
}

Pieces plus(const Pieces& left, const Pieces& right) {
    if (left.size() * right.size() > tuning::formula_cases) throw Unreadable{};
    Pieces sums;
    for (const Piece& first : left) {
        for (Piece piece : right) {
            piece.where.insert(piece.where.end(), first.where.begin(), first.where.end());
            piece.terms.insert(piece.terms.end(), first.terms.begin(), first.terms.end());
            piece.constant = checked_add(piece.constant, first.constant);
            sums.push_back(std::move(piece));
        }
    }
    return sums;
}

Count number_in(const z3::expr& term) {
    Count number = 0;
    if (!term.simplify().is_numeral_i64(number)) throw Unreadable{};
    return number;
}

class FormulaReader {
public:
    FormulaReader(const Model& model, const Terms& point) : model_(model), budget_(point.session().budget()) {
        for (const z3::expr& coordinate : point.coordinates())
            coordinates_.emplace(coordinate.id(), coordinates_.size());
    }

    SetPtr set(const z3::expr& formula) {
        if (const auto known = known_.find(formula.id()); known != known_.end()) return known->second;
        budget_.poll();
        if (!formula.is_app()) throw Unreadable{};
        // A part may be used any number of times, and only a named set is then visited once.
        const SetPtr part =
            formula.num_args() > 0 && !formula.arg(0).is_bool() ? comparison(formula) : connective(formula);
        return known_[formula.id()] = make_set(Named{"part" + std::to_string(formula.id()), part, true});
    }

private:
    SetPtr connective(const z3::expr& formula) {
        std::vector<SetPtr> parts;
        for (unsigned i = 0; i < formula.num_args(); ++i) parts.push_back(set(formula.arg(i)));
        switch (formula.decl().decl_kind()) {
            case Z3_OP_TRUE:
            case Z3_OP_AND:
                return all_of(parts);
            case Z3_OP_FALSE:
            case Z3_OP_OR:
                return any_of(parts);
            case Z3_OP_NOT:
                return negation(parts[0]);
            case Z3_OP_IMPLIES:
                return any_of({negation(parts[0]), parts[1]});
            case Z3_OP_EQ:
            case Z3_OP_IFF:
                return any_of({all_of(parts), negation(any_of(parts))});
            case Z3_OP_ITE:
                return any_of({all_of({parts[0], parts[1]}), all_of({negation(parts[0]), parts[2]})});
            default:
                throw Unreadable{};
        }
    }

    SetPtr comparison(const z3::expr& formula) {
        const std::map<Z3_decl_kind, Interval> differences{{Z3_OP_LE, {-unbounded, 0}},
                                                           {Z3_OP_LT, {-unbounded, -1}},
                                                           {Z3_OP_GE, {0, unbounded}},
                                                           {Z3_OP_GT, {1, unbounded}},
                                                           {Z3_OP_EQ, {0, 0}}};
        const auto allowed = differences.find(formula.decl().decl_kind());
        if (allowed == differences.end() || formula.num_args() != 2) throw Unreadable{};
        std::vector<SetPtr> cases;
        for (Piece& piece : plus(term(formula.arg(0)), times(term(formula.arg(1)), -1))) {
            const auto shifted = [&](Count end) {
                return std::abs(end) == unbounded ? end : checked_add(end, -piece.constant);
            };
            piece.where.push_back(
                linear_condition(piece.terms, {shifted(allowed->second.low), shifted(allowed->second.high)}));
            cases.push_back(all_of(piece.where));
        }
        return any_of(cases);
    }

    Pieces term(const z3::expr& given) {
        if (given.is_numeral()) return {{.constant = number_in(given)}};
        if (const auto found = coordinates_.find(given.id()); found != coordinates_.end())
            return coordinate(found->second);
        if (!given.is_app() || given.num_args() == 0) throw Unreadable{};
        const Z3_decl_kind kind = given.decl().decl_kind();
        if (kind == Z3_OP_UMINUS) return times(term(given.arg(0)), -1);
        if (kind == Z3_OP_MUL && given.num_args() == 2) return times(term(given.arg(1)), number_in(given.arg(0)));
        if (kind == Z3_OP_MOD) return remainders(term(given.arg(0)), number_in(given.arg(1)));
        if (kind != Z3_OP_ADD && kind != Z3_OP_SUB) throw Unreadable{};
        Pieces total = term(given.arg(0));
        for (unsigned i = 1; i < given.num_args(); ++i)
            total = plus(total, times(term(given.arg(i)), kind == Z3_OP_ADD ? 1 : -1));
        return total;
    }

    [[nodiscard]] Pieces coordinate(std::size_t index) const {
        if (index < model_.states.size()) return {{.terms = {{static_cast<StateId>(index), 1}}}};
        const auto variable = static_cast<VariableId>(index - model_.states.size());
        Pieces pieces;
        for (std::uint32_t value = 0; value < model_.domain(variable).size; ++value)
            pieces.push_back({{value_is(variable, ValueId{value})}, {}, value});
        return pieces;
    }

    static Pieces remainders(const Pieces& dividend, Count modulus) {
        if (modulus <= 0 || capped_product(modulus, std::ssize(dividend)) > static_cast<Count>(tuning::formula_cases))
            throw Unreadable{};
        Pieces pieces;
        for (const Piece& piece : dividend) {
            for (Count rest = 0; rest < modulus; ++rest) {
                Piece& next =
                    pieces.emplace_back(Piece{piece.where, {}, (piece.constant % modulus + modulus + rest) % modulus});
                next.where.push_back(make_set(Linear{collected(piece.terms), {rest, rest}, modulus}));
            }
        }
        return pieces;
    }

    const Model& model_;
    const Budget& budget_;
    std::map<unsigned, std::size_t> coordinates_;
    std::map<unsigned, SetPtr> known_;
};

}  // namespace

SetPtr set_of_formula(const Model& model, const Terms& point, const z3::expr& formula) try {
    return FormulaReader(model, point).set(formula);
} catch (const Unreadable&) {
    return nullptr;
}

}  // namespace recount::smt
