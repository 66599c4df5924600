#include "model/rule.hpp"

#include <map>

namespace recount {
namespace {

class Shifter {
public:
    explicit Shifter(const Weights& change) : change_(change) {}

    SetPtr of(const SetPtr& set) {
        if (const auto known = known_.find(set.get()); known != known_.end()) return known->second;
        SetPtr result =
            std::visit(Overloaded{[&](const Cube& cube) { return of(cube); }, [&](const Sum& sum) { return of(sum); },
                                  [&](const Linear& form) { return of(form); },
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
    static Interval moved(Interval range, Count by) {
        return {range.low == -unbounded ? range.low : checked_add(range.low, by),
                range.bounded() ? checked_add(range.high, by) : unbounded};
    }

    // Only named sets may be shared, and they are compared by name, so the new name lists the change.
    SetPtr of(const Named& form) {
        std::string name = form.name;
        for (const auto [state, count] : change_) name += " +" + std::to_string(count) + '@' + std::to_string(state);
        return make_set(Named{std::move(name), of(form.operand)});
    }

    [[nodiscard]] SetPtr of(Cube cube) const {
        for (const auto [state, count] : change_) {
            auto bound = std::ranges::lower_bound(cube.bounds, state, {}, &Bound::state);
            if (bound == cube.bounds.end() || bound->state != state) bound = cube.bounds.insert(bound, {state, {}});
            bound->range = moved(bound->range, count) & any_count;
            if (bound->range.empty()) return constant_set(false);
        }
        return make_set(std::move(cube));
    }

    [[nodiscard]] SetPtr of(const Sum& sum) const {
        const Interval range = moved(sum.range, dot_product(sum.terms, change_)) & any_count;
        return range.empty() ? constant_set(false) : make_set(Sum{sum.terms, range});
    }

    // The accepted remainders may wrap round the modulus.
    [[nodiscard]] SetPtr of(const Linear& form) const {
        const auto& [terms, range, modulus] = form;
        const Count rise = dot_product(terms, change_);
        if (modulus == 0) return make_set(Linear{terms, moved(range, rise)});
        const Interval remainders{0, modulus - 1};
        const Count turn = (rise % modulus + modulus) % modulus;
        std::vector<SetPtr> parts;
        for (const Count by : {turn - modulus, turn}) {
            const Interval part = moved(range & remainders, by) & remainders;
            if (!part.empty()) parts.push_back(make_set(Linear{terms, part, modulus}));
        }
        return any_of(std::move(parts));
    }

    const Weights& change_;
    std::map<const SetExpr*, SetPtr> known_;
};

Weights weighted_ends(const Rule& rule, Count of_source, Count of_target) {
    std::vector<Term> terms;
    terms.reserve(2 + 2 * rule.partners.size());
    const auto add = [&](const Move& move) {
        if (move.from) terms.push_back({*move.from, of_source * move.count});
        if (move.to) terms.push_back({*move.to, of_target * move.count});
    };
    add({rule.from, rule.to});
    std::ranges::for_each(rule.partners, add);
    return collected(std::move(terms));
}

}  // namespace

std::vector<StateId> Move::states() const {
    std::vector<StateId> ends;
    if (from) ends.push_back(*from);
    if (to) ends.push_back(*to);
    return ends;
}

Weights Rule::sources() const { return weighted_ends(*this, 1, 0); }
Count Rule::movers_in(StateId state) const {
    Count count = from == state ? 1 : 0;
    for (const Move& partner : partners) count += partner.from == state ? partner.count : 0;
    return count;
}

Weights Rule::targets() const { return weighted_ends(*this, 0, 1); }
Weights Rule::effect() const { return weighted_ends(*this, -1, 1); }

std::vector<Move> Rule::movers() const {
    std::vector<Move> all;
    if (from || to) all.push_back({from, to});
    all.insert(all.end(), partners.begin(), partners.end());
    return all;
}

const Rule& Rule::as_written() const { return counter_use ? counter_use->rest : *this; }

std::span<const Update> Rule::updates() const { return counter_use ? counter_use->updates : std::span<const Update>{}; }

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

SetPtr shifted(const SetPtr& set, const Weights& change) { return Shifter(change).of(set); }

// A guard speaks of the other agents, so the movers are added to it.
SetPtr enabled_set(const Rule& rule) {
    const Weights sources = rule.sources();
    std::vector<SetPtr> parts;
    for (const auto [state, count] : sources) parts.push_back(count_in(state, {count, unbounded}));
    if (rule.guard) parts.push_back(shifted(rule.guard, sources));
    return all_of(std::move(parts));
}

}  // namespace recount
