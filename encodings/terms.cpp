#include "encodings/terms.hpp"

#include <numeric>

namespace recount::smt {
namespace {

z3::expr in_atom(const Terms& terms, const ValueIn& test) {
    std::vector<Interval> values;
    for (const Count value : test.values) values.push_back({value, value});
    return within(terms.shared[test.variable], merged(std::move(values)));
}

z3::expr in_atom(const Terms& terms, const Cube& cube) {
    std::vector<Interval> ranges(terms.agents.size());
    for (const Bound& bound : cube.bounds) ranges[bound.state] = bound.range;
    z3::expr_vector parts(terms.context());
    for (std::size_t state = 0; state < ranges.size(); ++state) {
        terms.session().budget().poll();
        parts.push_back(within(terms.agents[state], ranges[state]));
    }
    for (const ValueIn& test : cube.shared) parts.push_back(in_atom(terms, test));
    return all(parts);
}

z3::expr in_atom(const Terms& terms, const Sum& form) { return within(terms.sum(form.terms), form.range); }

z3::expr in_atom(const Terms& terms, const Linear& form) {
    const z3::expr sum = terms.sum(form.terms);
    return within(form.modulus == 0 ? sum : z3::mod(sum, terms.context().int_val(form.modulus)), form.range);
}

z3::expr is_value(const Model& model, std::uint32_t variable, const z3::expr& term) {
    return within(term, Interval{0, Count{model.domain(VariableId{variable}).size} - 1});
}

}  // namespace

z3::expr all(const z3::expr_vector& parts) {
    return parts.empty() ? parts.ctx().bool_val(true) : parts.size() == 1 ? parts[0] : z3::mk_and(parts);
}
z3::expr any(const z3::expr_vector& parts) {
    return parts.empty() ? parts.ctx().bool_val(false) : parts.size() == 1 ? parts[0] : z3::mk_or(parts);
}
z3::expr total(const z3::expr_vector& parts) {
    return parts.empty() ? parts.ctx().int_val(0) : parts.size() == 1 ? parts[0] : z3::sum(parts);
}

z3::expr scaled(Count factor, const z3::expr& term) { return factor == 1 ? term : term.ctx().int_val(factor) * term; }

// Z3's arithmetic does better with two bounds than with an equation that may be negated.
z3::expr within(const z3::expr& term, Interval range) {
    z3::expr_vector bounds(term.ctx());
    if (range.low != -unbounded) bounds.push_back(term >= term.ctx().int_val(range.low));
    if (range.bounded()) bounds.push_back(term <= term.ctx().int_val(range.high));
    return all(bounds);
}

z3::expr within(const z3::expr& term, const Sizes& ranges) {
    z3::expr_vector parts(term.ctx());
    for (const Interval range : ranges) parts.push_back(within(term, range));
    return any(parts);
}

z3::expr replaced(z3::expr formula, const z3::expr& constant, const z3::expr& value) {
    z3::expr_vector from(formula.ctx());
    z3::expr_vector to(formula.ctx());
    from.push_back(constant);
    to.push_back(value);
    return formula.substitute(from, to);
}

// The printer leaves out the weight only if it is 1.
z3::expr for_some(const z3::expr_vector& constants, const z3::expr& formula) {
    const z3::array<Z3_app> bound(constants);
    z3::expr result(formula.ctx(),
                    Z3_mk_exists_const(formula.ctx(), 1, bound.size(), bound.ptr(), 0, nullptr, formula));
    formula.check_error();
    return result;
}

Count count_of(const z3::model& model, const z3::expr& term) {
    Count value = 0;
    if (!model.eval(term, true).is_numeral_i64(value) || value == unbounded) {
        throw LimitReached("a count does not fit in 63 bits");
    }
    return value;
}

Terms::Terms(Session& session, const Model& model, const std::string& prefix) : session_(&session) {
    const auto constant = [&](const std::string& name) {
        session.budget().poll();
        return context().int_const((prefix + name).c_str());
    };
    while (agents.size() < model.states.size()) agents.push_back(constant(std::to_string(agents.size())));
    while (shared.size() < model.variables.size()) shared.push_back(constant('v' + std::to_string(shared.size())));
}

Terms::Terms(Session& session, const Configuration& configuration) : session_(&session) {
    const z3::expr zero = context().int_val(0);
    for (const Count count : configuration.agents) agents.push_back(count == 0 ? zero : context().int_val(count));
    for (const Count value : configuration.shared) shared.push_back(context().int_val(value));
}

z3::expr_vector Terms::coordinates() const {
    z3::expr_vector list(context());
    for (const z3::expr& count : agents) list.push_back(count);
    for (const z3::expr& value : shared) list.push_back(value);
    return list;
}

z3::expr Terms::valid(const Model& model) const {
    z3::expr_vector parts(context());
    for (const z3::expr& count : agents) {
        session_->budget().poll();
        parts.push_back(count >= 0);
    }
    for (std::uint32_t variable = 0; variable < shared.size(); ++variable) {
        parts.push_back(is_value(model, variable, shared[variable]));
    }
    return all(parts);
}

z3::expr Terms::valid_beside(const Model& model, const Terms& known) const {
    z3::expr_vector parts(context());
    for (std::size_t state = 0; state < agents.size(); ++state) {
        if (!z3::eq(agents[state], known.agents[state])) parts.push_back(agents[state] >= 0);
    }
    for (std::uint32_t variable = 0; variable < shared.size(); ++variable) {
        if (!z3::eq(shared[variable], known.shared[variable]))
            parts.push_back(is_value(model, variable, shared[variable]));
    }
    return all(parts);
}

z3::expr Terms::size(const Model& model) const { return sum(model.size_terms()); }

z3::expr Terms::sum(const Weights& weights) const {
    z3::expr_vector parts(context());
    for (const auto [state, factor] : weights) parts.push_back(scaled(factor, agents[state]));
    return total(parts);
}

z3::expr Terms::equals(const Terms& other) const {
    z3::expr_vector parts(context());
    const auto compare = [&](const std::vector<z3::expr>& ours, const std::vector<z3::expr>& theirs) {
        for (std::size_t i = 0; i < ours.size(); ++i) {
            if (!z3::eq(ours[i], theirs[i])) parts.push_back(ours[i] == theirs[i]);
        }
    };
    compare(agents, other.agents);
    compare(shared, other.shared);
    return all(parts);
}

Configuration Terms::value(const z3::model& model) const {
    Configuration configuration;
    for (const z3::expr& count : agents) configuration.agents.push_back(count_of(model, count));
    for (const z3::expr& value : shared) configuration.shared.push_back(static_cast<ValueId>(count_of(model, value)));
    return configuration;
}

z3::expr Terms::in(const SetExpr& set) const { return Membership(*this).of(set, true); }

UnknownWeights::UnknownWeights(Session& session, const Model& model) : session_(session) {
    while (weights_.size() < model.states.size())
        weights_.push_back(session.context().real_const(("weight" + std::to_string(weights_.size())).c_str()));
}

z3::expr UnknownWeights::of(const Weights& effect) const {
    session_.budget().poll();
    z3::context& context = session_.context();
    z3::expr_vector parts(context);
    for (const auto [state, amount] : effect) parts.push_back(context.real_val(amount) * weights_[state]);
    return parts.empty() ? context.real_val(0) : total(parts);
}

Weights UnknownWeights::value(const z3::model& solution) const {
    Count scale = 1;
    for (const z3::expr& weight : weights_) {
        const Count denominator = count_of(solution, solution.eval(weight, true).denominator());
        scale = checked_multiply(scale / std::gcd(scale, denominator), denominator);
    }
    Weights sum;
    for (std::uint32_t state = 0; state < weights_.size(); ++state) {
        const Count weight = count_of(solution, weights_[state] * session_.context().real_val(scale));
        if (weight != 0) sum.push_back({StateId{state}, weight});
    }
    return sum;
}

z3::expr Membership::of(const SetPtr& set) { return of(*kept_.emplace_back(set), true); }

z3::expr Membership::of(const SetExpr& set, bool closures) {
    const std::pair key{&set, closures && set.has_closure};
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    // Z3's tables double in one step, so there must be room for that. Reading the memory is slow, hence seldom.
    constexpr std::size_t terms_between_readings = 4096;
    terms_.session().budget().poll((known_.size() + 1) % terms_between_readings == 0 ? Z3_get_estimated_alloc_size()
                                                                                     : 0);
    z3::expr formula =
        std::visit(Overloaded{[&](const Not& form) { return !of(*form.operand, !closures); },
                              [&](const Named& form) { return of(*form.operand, closures); },
                              [&](const Closure& /*form*/) { return terms_.context().bool_val(closures); },
                              [&](const Junction& form) { return of(form, closures); },
                              [&](const auto& atom) { return in_atom(terms_, atom); }},
                   set.form);
    known_.emplace(key, formula);
    return formula;
}

z3::expr Membership::of(const Junction& form, bool closures) {
    z3::expr_vector parts(terms_.context());
    for (const SetPtr& operand : form.operands) parts.push_back(of(*operand, closures));
    return form.intersection ? all(parts) : any(parts);
}

}  // namespace recount::smt
