#include "model/rule.hpp"

#include <map>

namespace recount {
namespace {

/// Rewrites sets over the other agents as sets over all, given that the movers are there.
class MoverAdder {
public:
    explicit MoverAdder(const Weights& movers) : movers_(movers) {}

    SetPtr of(const SetPtr& set) {
        if (const auto known = known_.find(set.get()); known != known_.end()) return known->second;
        SetPtr result =
            std::visit(Overloaded{[&](const Cube& cube) { return of(cube); }, [&](const Sum& sum) { return of(sum); },
                                  [&](const Not& form) { return negation(of(form.operand)); },
                                  [&](const Named& form) { return of(form); },
                                  [&](Junction form) {
                                      for (SetPtr& operand : form.operands) operand = of(operand);
                                      return make_set(std::move(form));
                                  },
                                  [&](const auto& /*about no count*/) { return set; }},
                       set->form);
        return known_[set.get()] = std::move(result);
    }

private:
    // Only named sets may be shared, and they are compared by name, so the new name lists the movers.
    SetPtr of(const Named& form) {
        std::string name = form.name;
        for (const auto [state, count] : movers_) name += " +" + std::to_string(count) + '@' + std::to_string(state);
        return make_set(Named{std::move(name), of(form.operand)});
    }

    [[nodiscard]] SetPtr of(Cube cube) const {
        for (const auto [state, count] : movers_) {
            auto bound = std::ranges::lower_bound(cube.bounds, state, {}, &Bound::state);
            if (bound == cube.bounds.end() || bound->state != state) bound = cube.bounds.insert(bound, {state, {}});
            bound->range = bound->range + Interval{count, count};
        }
        return make_set(std::move(cube));
    }

    [[nodiscard]] SetPtr of(Sum sum) const {
        for (const auto [state, count] : movers_) {
            const auto term = std::ranges::lower_bound(sum.terms, state, {}, &Term::state);
            if (term == sum.terms.end() || term->state != state) continue;
            const Count weight = checked_multiply(term->coefficient, count);
            sum.range = sum.range + Interval{weight, weight};
        }
        return make_set(std::move(sum));
    }

    const Weights& movers_;
    std::map<const SetExpr*, SetPtr> known_;
};

Weights weighted_ends(const Rule& rule, Count of_source, Count of_target) {
    std::vector<Term> terms{{rule.from, of_source}, {rule.to, of_target}};
    for (const auto& [from, to, count] : rule.partners) {
        terms.insert(terms.end(), {{from, of_source * count}, {to, of_target * count}});
    }
    return collected(std::move(terms));
}

}  // namespace

Weights Rule::sources() const { return weighted_ends(*this, 1, 0); }
Weights Rule::targets() const { return weighted_ends(*this, 0, 1); }
Weights Rule::effect() const { return weighted_ends(*this, -1, 1); }

std::vector<Move> Rule::movers() const {
    std::vector<Move> all{{from, to}};
    all.insert(all.end(), partners.begin(), partners.end());
    return all;
}

std::strong_ordering Rule::operator<=>(const Rule& other) const {
    const auto order = std::tie(from, to, signal, letter, partners, writes) <=>
                       std::tie(other.from, other.to, other.signal, other.letter, other.partners, other.writes);
    return std::is_eq(order) ? compare(guard, other.guard) : order;
}

Rule observing_rule(StateId from, StateId to, StateId seen) {
    return {
        .from = from, .to = to, .guard = count_in(seen, {1, unbounded}), .shorthand = {Shorthand::Kind::sees, seen}};
}

Rule reading_rule(StateId from, StateId to, ValueId value) {
    return {.from = from, .to = to, .guard = value_is({}, value), .shorthand = {Shorthand::Kind::read, value}};
}

Rule writing_rule(StateId from, StateId to, ValueId value) {
    return {.from = from, .to = to, .writes = {{{}, value}}, .shorthand = {Shorthand::Kind::write, value}};
}

std::optional<StateId> observed_state(const Rule& rule) {
    const Sum* sum = rule.guard ? unnamed(*rule.guard).as<Sum>() : nullptr;
    if (sum == nullptr || sum->terms.size() != 1 || sum->range.bounded()) return std::nullopt;
    const Term term = sum->terms.front();
    return sum->range.low >= 1 && sum->range.low <= term.coefficient ? std::optional(term.state) : std::nullopt;
}

std::optional<ValueId> read_value(const Rule& rule) {
    const ValueIn* test = rule.guard ? unnamed(*rule.guard).as<ValueIn>() : nullptr;
    return test != nullptr && test->values.size() == 1 ? std::optional(test->values.front()) : std::nullopt;
}

SetPtr enabled_set(const Rule& rule) {
    const Weights sources = rule.sources();
    std::vector<SetPtr> parts;
    for (const auto [state, count] : sources) parts.push_back(count_in(state, {count, unbounded}));
    if (rule.guard) parts.push_back(MoverAdder(sources).of(rule.guard));
    return all_of(std::move(parts));
}

}  // namespace recount
