#include "checker/kernel/symbolic.hpp"

#include <cassert>

namespace recount::checker {

SymbolicConfiguration::SymbolicConfiguration(const System& system, FormulaBuilder& builder)
    : system_(&system), builder_(&builder), first_count_(builder.new_naturals(system.model.states.size())) {
    std::vector<UnknownId> first_values;
    for (const Variable& variable : system.model.variables) {
        const UnknownId first = first_values.emplace_back(builder.new_naturals(variable.size));
        LinearTerm values_held;
        for (Id value = 0; value < variable.size; ++value) values_held.add(LinearTerm::of(UnknownId{first + value}));
        builder.assume(builder.equal(values_held, 1));
    }
    first_values_ = std::make_shared<const std::vector<UnknownId>>(std::move(first_values));
}

LinearTerm SymbolicConfiguration::count(StateId state) const {
    LinearTerm term = LinearTerm::of(UnknownId{first_count_ + Id{state}});
    if (added_.contains(state)) term.add(added_.at(state));
    return term;
}

LinearTerm SymbolicConfiguration::sum(const std::vector<Term>& terms) const {
    LinearTerm total;
    for (const auto [state, coefficient] : terms) total.add(count(state), coefficient);
    return total;
}

LinearTerm SymbolicConfiguration::has_value(VariableId variable, ValueId value) const {
    assert(variable < first_values_->size());
    if (written_.contains(variable)) return written_.at(variable) == value ? 1 : 0;
    return LinearTerm::of(UnknownId{(*first_values_)[variable] + Id{value}});
}

Condition SymbolicConfiguration::lies_in(Literal literal) const {
    std::map<Literal, Condition> known;
    return lies_in(literal, known);
}

Condition SymbolicConfiguration::lies_in(Literal literal, std::map<Literal, Condition>& known) const {
    if (known.contains(literal)) return known[literal];
    const Set& set = (*system_)[literal.set];
    Condition result = FormulaBuilder::truth;
    if (set.form == Form::negation) {
        result = lies_in({set.operands[0], !literal.positive}, known);
    } else if (is_junction(set)) {
        std::vector<Condition> parts;
        for (const Id operand : set.operands) parts.push_back(lies_in({operand, literal.positive}, known));
        result = (set.form == Form::all) == literal.positive ? builder_->all(parts) : builder_->any(parts);
    } else if (set.form == Form::sum) {
        const LinearTerm total = set.modulus == 0 ? sum(set.terms) : builder_->remainder(sum(set.terms), set.modulus);
        result = lies_in_range(total, set.range, literal.positive);
    } else if (set.form == Form::values) {
        result = has_one_of(set, literal.positive);
    } else if (set.form == Form::cube) {
        result = lies_in_cube(set, literal.positive);
    } else {
        require(is_closure(set), "a property stands where a set should");
    }
    return known[literal] = result;
}

Condition SymbolicConfiguration::lies_in_range(const LinearTerm& term, Interval range, bool positive) const {
    const bool is_empty = range.low == unbounded || range.high == -unbounded;
    if (is_empty) return positive ? FormulaBuilder::falsity : FormulaBuilder::truth;
    std::vector<Condition> sides;
    if (range.low != -unbounded)
        sides.push_back(positive ? builder_->at_least(term, range.low) : builder_->at_most(term, Wide{range.low} - 1));
    if (range.high != unbounded)
        sides.push_back(positive ? builder_->at_most(term, range.high)
                                 : builder_->at_least(term, Wide{range.high} + 1));
    return positive ? builder_->all(sides) : builder_->any(sides);
}

Condition SymbolicConfiguration::lies_in_cube(const Set& cube, bool positive) const {
    std::vector<Condition> parts;
    auto bound = cube.bounds.begin();
    for (Id state = 0; state < system_->model.states.size(); ++state) {
        const bool listed = bound != cube.bounds.end() && bound->state == state;
        parts.push_back(lies_in_range(count(StateId{state}), listed ? (bound++)->range : Interval{0, 0}, positive));
    }
    for (const Id test : cube.operands) parts.push_back(has_one_of((*system_)[test], positive));
    return positive ? builder_->all(parts) : builder_->any(parts);
}

Condition SymbolicConfiguration::has_one_of(const Set& values, bool positive) const {
    LinearTerm held;
    for (const ValueId value : values.values) held.add(has_value(values.variable, value));
    return positive ? builder_->at_least(held, 1) : builder_->at_most(held, 0);
}

SymbolicConfiguration SymbolicConfiguration::without_movers(const Rule& rule) const {
    SymbolicConfiguration others = *this;
    for (const Move& mover : rule.movers) {
        if (mover.from) others.added_[*mover.from].add(-Wide{mover.count});
    }
    return others;
}

// A reliable broadcast can always be heard, so its receivers never keep it from firing.
Condition SymbolicConfiguration::enables(const Rule& rule, bool positive) const {
    assert(rule.signal != Signal::reception);
    const SymbolicConfiguration others = without_movers(rule);
    std::vector<Condition> needs{others.lies_in({system_->listed(rule.guard), positive})};
    for (const Move& mover : rule.movers) {
        if (mover.from) needs.push_back(lies_in_range(others.count(*mover.from), any_count, positive));
    }
    return positive ? builder_->all(needs) : builder_->any(needs);
}

SymbolicConfiguration SymbolicConfiguration::after_firing(const Rule& rule) const {
    builder_->assume(enables(rule));
    SymbolicConfiguration after = without_movers(rule);
    if (rule.signal != Signal::none) after.hear(rule);
    for (const auto [variable, value] : rule.writes) after.written_[variable] = value;
    for (const Move& mover : rule.movers) {
        if (mover.to) after.added_[*mover.to].add(mover.count);
    }
    return after;
}

/// All receivers leave their states before any arrives, so that nobody hears twice.
void SymbolicConfiguration::hear(const Rule& rule) {
    const Letter& letter = system_->letter(rule);
    std::vector<LinearTerm> receivers;
    for (const Move& reception : letter.receptions) {
        receivers.push_back(LinearTerm::of(builder_->new_naturals(1)));
        added_[*reception.from].add(receivers.back(), -1);
    }
    for (const Move& reception : letter.receptions) {
        const LinearTerm left_behind = count(*reception.from);
        builder_->assume(builder_->at_least(left_behind, 0));
        if (rule.signal == Signal::reliable) builder_->assume(builder_->at_most(left_behind, 0));
    }
    for (std::size_t i = 0; i < receivers.size(); ++i) {
        if (const std::optional<StateId> to = letter.receptions[i].to) added_[*to].add(receivers[i]);
    }
}

}  // namespace recount::checker
