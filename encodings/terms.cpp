#include "encodings/terms.hpp"

#include <map>

namespace recount::smt {
namespace {

class MembershipWriter {
public:
    explicit MembershipWriter(const Terms& terms) : terms_(terms), context_(terms.context()) {}

    /// `closures` is what a post* or pre* counts as.
    z3::expr of(const SetExpr& set, bool closures) {
        const std::pair key{&set, closures && set.has_closure};
        if (const auto known = known_.find(key); known != known_.end()) return known->second;
        z3::expr formula =
            std::visit(Overloaded{[&](const Cube& cube) { return of(cube); }, [&](const Sum& sum) { return of(sum); },
                                  [&](const RegisterIs& test) { return holds_value(test.value); },
                                  [&](const Not& form) { return !of(*form.operand, !closures); },
                                  [&](const Named& form) { return of(*form.operand, closures); },
                                  [&](const Closure& /*form*/) { return context_.bool_val(closures); },
                                  [&](const Junction& form) {
                                      z3::expr_vector parts(context_);
                                      for (const SetPtr& operand : form.operands) {
                                          parts.push_back(of(*operand, closures));
                                      }
                                      return form.intersection ? all(parts) : any(parts);
                                  }},
                       set.form);
        known_.emplace(key, formula);
        return formula;
    }

private:
    z3::expr holds_value(SymbolId value) { return terms_.reg == context_.int_val(Count{value}); }

    z3::expr of(const Cube& cube) {
        std::vector<Interval> ranges(terms_.agents.size());
        for (const Bound& bound : cube.bounds) ranges[bound.state] = bound.range;
        z3::expr_vector parts(context_);
        for (std::size_t state = 0; state < ranges.size(); ++state) {
            parts.push_back(within(terms_.agents[state], ranges[state]));
        }
        z3::expr_vector values(context_);
        for (const SymbolId value : cube.values) values.push_back(holds_value(value));
        if (!values.empty()) parts.push_back(any(values));
        return all(parts);
    }

    z3::expr of(const Sum& sum) {
        z3::expr_vector parts(context_);
        for (const auto [state, factor] : sum.terms) {
            parts.push_back(factor == 1 ? terms_.agents[state] : context_.int_val(factor) * terms_.agents[state]);
        }
        return within(total(parts), sum.range);
    }

    const Terms& terms_;
    z3::context& context_;
    std::map<std::pair<const SetExpr*, bool>, z3::expr> known_;
};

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

z3::expr within(const z3::expr& term, Interval range) {
    const z3::expr enough = term >= term.ctx().int_val(range.low);
    return range.bounded() ? enough && term <= term.ctx().int_val(range.high) : enough;
}

z3::expr within(const z3::expr& term, const Sizes& ranges) {
    z3::expr_vector parts(term.ctx());
    for (const Interval range : ranges) parts.push_back(within(term, range));
    return any(parts);
}

Count count_of(const z3::model& model, const z3::expr& term) {
    Count value = 0;
    if (!model.eval(term, true).is_numeral_i64(value) || value == unbounded) {
        throw LimitReached("a count does not fit in 63 bits");
    }
    return value;
}

Terms::Terms(z3::context& context, const Model& model, const std::string& prefix)
    : reg(model.has_register() ? context.int_const((prefix + "reg").c_str()) : context.int_val(0)) {
    for (const StateId state : model.states.ids()) {
        agents.push_back(context.int_const((prefix + std::to_string(state)).c_str()));
    }
}

Terms::Terms(z3::context& context, const Configuration& configuration)
    : reg(context.int_val(Count{configuration.reg})) {
    const z3::expr zero = context.int_val(0);
    for (const Count count : configuration.agents) agents.push_back(count == 0 ? zero : context.int_val(count));
}

z3::expr Terms::valid(const Model& model) const {
    z3::expr_vector parts(context());
    for (const z3::expr& count : agents) parts.push_back(count >= 0);
    if (model.has_register()) {
        parts.push_back(within(reg, Interval{0, static_cast<Count>(model.register_values()) - 1}));
    }
    return all(parts);
}

z3::expr Terms::size() const {
    z3::expr_vector parts(context());
    for (const z3::expr& count : agents) parts.push_back(count);
    return total(parts);
}

z3::expr Terms::equals(const Terms& other) const {
    z3::expr_vector parts(context());
    for (std::size_t state = 0; state < agents.size(); ++state) {
        if (!z3::eq(agents[state], other.agents[state])) parts.push_back(agents[state] == other.agents[state]);
    }
    if (!z3::eq(reg, other.reg)) parts.push_back(reg == other.reg);
    return all(parts);
}

Configuration Terms::value(const z3::model& model) const {
    Configuration configuration{{}, static_cast<SymbolId>(count_of(model, reg))};
    for (const z3::expr& count : agents) configuration.agents.push_back(count_of(model, count));
    return configuration;
}

z3::expr Terms::in(const SetExpr& set) const { return MembershipWriter(*this).of(set, true); }

}  // namespace recount::smt
