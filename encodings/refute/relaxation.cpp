#include "encodings/refute/relaxation.hpp"

#include <numeric>
#include <unordered_map>

#include "encodings/terms.hpp"

namespace recount::smt::refuting {
namespace {

constexpr const char* too_large = "the numbers of a refutation do not fit in 63 bits";

RationalPoint values_of(const std::vector<z3::expr>& unknowns, const z3::model& model) {
    RationalPoint point;
    std::vector<Count> denominators;
    for (const z3::expr& unknown : unknowns) {
        const z3::expr value = model.eval(unknown, true);
        if (!Z3_get_numeral_small(value.ctx(), value, &point.numerators.emplace_back(), &denominators.emplace_back()))
            throw LimitReached(too_large);
        const Count denominator = denominators.back();
        point.denominator = checked_multiply(point.denominator / std::gcd(point.denominator, denominator), denominator);
    }
    for (std::size_t i = 0; i < unknowns.size(); ++i)
        point.numerators[i] = checked_multiply(point.numerators[i], point.denominator / denominators[i]);
    return point;
}

}  // namespace

Wide RationalPoint::scaled_value(const Summands& sum) const {
    Wide total = 0;
    for (const auto [unknown, coefficient] : sum) {
        if (__builtin_add_overflow(total, Wide{coefficient} * numerators[unknown], &total))
            throw LimitReached(too_large);
    }
    return total;
}

std::optional<Comparison> RationalPoint::just_above(const Summands& sum) const {
    const Wide value = scaled_value(sum);
    if (value % denominator == 0) return std::nullopt;
    const Wide above = value / denominator + (value > 0 ? 1 : 0);
    if (above >= unbounded || above <= -unbounded) throw LimitReached(too_large);
    return Comparison{sum, static_cast<Count>(above)};
}

Relaxation::Relaxation(Session& session, const IndexedFormula& formula)
    : session_(session), formula_(formula), solver_(session.new_solver()), multipliers_(session.new_solver()) {
    while (unknowns_.size() < formula.formula.unknowns)
        unknowns_.push_back(session.context().real_const(("u" + std::to_string(unknowns_.size())).c_str()));
}

z3::expr Relaxation::switch_of(const Fact& fact) {
    const std::pair key(fact.sum, fact.least);
    if (const auto known = switches_.find(key); known != switches_.end()) return known->second;
    z3::context& context = session_.context();
    // A sum and its negative become one term, so that Z3 keeps one row for both.
    z3::expr_vector parts(context);
    for (const auto [unknown, coefficient] : formula_.sum(fact.sum & ~std::size_t{1}))
        parts.push_back(context.real_val(coefficient) * unknowns_[unknown]);
    const z3::expr holds = fact.sum % 2 == 0 ? total(parts) >= context.real_val(fact.least)
                                             : total(parts) <= context.real_val(-fact.least);
    const z3::expr on = context.bool_const(("fact" + std::to_string(switches_.size())).c_str());
    session_.add(solver_, z3::implies(on, holds));
    return switches_.emplace(key, on).first->second;
}

std::variant<RationalPoint, Contradiction> Relaxation::solve(const std::vector<const Fact*>& facts) {
    z3::expr_vector switches(session_.context());
    std::unordered_map<unsigned, const Fact*> facts_by_switch;
    for (const Fact* fact : facts) {
        switches.push_back(switch_of(*fact));
        facts_by_switch[switches.back().id()] = fact;
    }
    if (session_.satisfiable(solver_, switches)) return values_of(unknowns_, solver_.get_model());
    std::vector<const Fact*> core;
    for (const z3::expr& on : solver_.unsat_core()) core.push_back(facts_by_switch.at(on.id()));
    return with_multipliers(core);
}

// The dual program: under the multipliers each unknown cancels, and the right sides add up to 1.
Contradiction Relaxation::with_multipliers(const std::vector<const Fact*>& facts) {
    z3::context& context = session_.context();
    std::vector<z3::expr> multipliers;
    z3::expr_vector conditions(context);
    z3::expr_vector right_sides(context);
    std::map<UnknownId, z3::expr_vector> columns;
    for (const Fact* fact : facts) {
        const z3::expr multiplier = context.real_const(("m" + std::to_string(multipliers.size())).c_str());
        multipliers.push_back(multiplier);
        conditions.push_back(multiplier >= 0);
        right_sides.push_back(context.real_val(fact->least) * multiplier);
        for (const auto [unknown, coefficient] : formula_.sum(fact->sum))
            columns.try_emplace(unknown, context).first->second.push_back(context.real_val(coefficient) * multiplier);
    }
    conditions.push_back(total(right_sides) == 1);
    for (const auto& [unknown, column] : columns) conditions.push_back(total(column) == 0);
    const std::optional<z3::model> model = session_.solve(multipliers_, all(conditions));
    if (!model) throw LimitReached("Z3 gives no multipliers for a linear program without a solution");
    const std::vector<Count> whole = values_of(multipliers, *model).numerators;
    Contradiction contradiction;
    for (std::size_t i = 0; i < facts.size(); ++i) {
        if (whole[i] != 0) contradiction.emplace_back(facts[i], whole[i]);
    }
    return contradiction;
}

}  // namespace recount::smt::refuting
