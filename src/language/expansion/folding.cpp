#include "language/expansion/folding.hpp"

#include <numeric>
#include <utility>

#include "language/expansion/evaluator.hpp"
#include "model/analysis/literals.hpp"

namespace recount::language {
namespace {

/// Whether the range has a number that the terms can add up to, as far as divisibility shows.
bool has_multiple(const Weights& terms, Interval range, Count modulus = 0) {
    Count step = modulus;
    for (const Term& term : terms) step = std::gcd(step, term.coefficient);
    if (step == 0 || !range.bounded() || range.low == -unbounded) return true;
    return range.high - modulo(range.high, step) >= range.low;
}

/// Whether the tests of some shared variable leave it no value.
bool values_clash(const std::vector<Literal>& literals) {
    std::map<VariableId, std::vector<ValueId>> allowed;
    for (const auto [set, inside] : literals) {
        const auto* test = set->as<ValueIn>();
        if (test != nullptr && inside) allowed.try_emplace(test->variable, test->values);
    }
    return std::ranges::any_of(literals, [&](Literal literal) {
        const auto* test = literal.set->as<ValueIn>();
        const auto found = test != nullptr ? allowed.find(test->variable) : allowed.end();
        if (found == allowed.end()) return false;
        std::erase_if(found->second, [&](ValueId value) { return test->allows(value) != literal.inside; });
        return found->second.empty();
    });
}

/// Whether the sums among the literals have no member in common.
bool sums_clash(const std::vector<Literal>& literals) {
    std::map<Weights, Sizes> allowed;
    for (const Literal literal : literals) {
        const auto* sum = literal.set->as<Sum>();
        if (sum == nullptr) continue;
        Sizes& values = allowed.try_emplace(sum->terms, Sizes{any_count}).first->second;
        const Sizes before = std::exchange(values, {});
        for (const Interval range : literal.inside ? Sizes{sum->range} : complement({sum->range})) {
            std::ranges::copy(restricted(before, range), std::back_inserter(values));
        }
        if (values.empty()) return true;
    }
    // A sum of several states must also be compatible with the bounds on its single states.
    return std::ranges::any_of(allowed, [&](const auto& entry) {
        long double least = 0;
        long double most = 0;
        for (const auto [state, factor] : entry.first) {
            const auto own = allowed.find({{state, 1}});
            const Sizes& values = own != allowed.end() ? own->second : Sizes{any_count};
            least += static_cast<long double>(factor) * static_cast<long double>(values.front().low);
            most += static_cast<long double>(factor) * static_cast<long double>(values.back().high);
        }
        const Sizes& values = entry.second;
        return most < static_cast<long double>(values.front().low) ||
               (values.back().bounded() && least > static_cast<long double>(values.back().high));
    });
}

/// Whether the parts, or with `inside` false their complements, have no member in common. With `through_names` the
/// parts of a named part count too, unless they clash among themselves: that is reported where the name is defined.
bool clash(const std::vector<SetPtr>& parts, bool inside, bool through_names = true) {
    std::vector<Literal> literals;
    for (const SetPtr& part : parts) {
        const Literal literal = Literal{part.get(), inside}.stripped();
        const auto* inner = literal.set->as<Junction>();
        if (inner == nullptr) {
            literals.push_back(literal);
        } else if (through_names && inner->intersection == literal.inside &&
                   !clash(inner->operands, literal.inside, false)) {
            for (const SetPtr& each : inner->operands)
                literals.push_back(Literal{each.get(), literal.inside}.stripped());
        }
    }
    return values_clash(literals) || sums_clash(literals);
}

}  // namespace

std::optional<bool> constant_value(const SetExpr& set) {
    if (const auto* negated = set.as<Not>()) {
        const std::optional<bool> inner = constant_value(*negated->operand);
        return inner ? std::optional(!*inner) : inner;
    }
    if (const auto* sum = set.as<Sum>()) {
        if (sum->range == any_count || !has_multiple(sum->terms, sum->range)) return sum->range == any_count;
    } else if (const auto* linear = set.as<Linear>()) {
        if (!has_multiple(linear->terms, linear->range, linear->modulus)) return false;
    } else if (const auto* junction = set.as<Junction>()) {
        if (junction->operands.empty()) return junction->intersection;
        if (clash(junction->operands, junction->intersection)) return !junction->intersection;
    }
    return std::nullopt;
}

const SetPtr& truth(bool value) {
    static const SetPtr everything = constant_set(true);
    static const SetPtr nothing = constant_set(false);
    return value ? everything : nothing;
}

bool is_truth(const SetPtr& set, bool value) {
    const auto* junction = set->as<Junction>();
    return junction != nullptr && junction->operands.empty() && junction->intersection == value;
}

SetPtr value_in(const Model& model, VariableId variable, std::vector<ValueId> values) {
    if (values.empty() || values.size() == model.domain(variable).size) return truth(!values.empty());
    return make_set(ValueIn{variable, std::move(values)});
}

SetPtr folded_negation(const Model& model, const SetPtr& set) {
    constexpr std::size_t few_values = 256;
    if (is_truth(set, true) || is_truth(set, false)) return truth(is_truth(set, false));
    if (const auto* sum = set->as<Sum>(); sum != nullptr && sum->range == Interval{0, 0}) {
        return make_set(Sum{sum->terms, {1, unbounded}});
    }
    const auto* test = set->as<ValueIn>();
    if (test == nullptr || model.domain(test->variable).size > test->values.size() + few_values) return negation(set);
    std::vector<ValueId> others;
    for (std::uint32_t value = 0; value < model.domain(test->variable).size; ++value) {
        if (!test->allows(ValueId{value})) others.push_back(ValueId{value});
    }
    return value_in(model, test->variable, std::move(others));
}

std::optional<std::vector<ValueId>> possible_values(const SetExpr& set, VariableId variable, std::size_t& visited,
                                                    bool through_names) {
    ++visited;
    // Only one level of names is followed: named sets share their parts, so the full tree can be exponential.
    const bool named = set.as<Named>() != nullptr;
    if (named && !through_names) return std::nullopt;
    const auto* test = unnamed(set).as<ValueIn>();
    if (test != nullptr && test->variable == variable) {
        visited += test->values.size();
        return test->values;
    }
    const auto* junction = unnamed(set).as<Junction>();
    if (junction == nullptr) return std::nullopt;
    std::optional<std::vector<ValueId>> result;
    for (const SetPtr& operand : junction->operands) {
        const auto next = possible_values(*operand, variable, visited, through_names && !named);
        if (!next && !junction->intersection) return std::nullopt;
        if (!next || !result) {
            if (next) result = next;
        } else if (junction->intersection) {
            std::erase_if(*result, [&](ValueId value) { return !std::ranges::binary_search(*next, value); });
        } else {
            result->insert(result->end(), next->begin(), next->end());
        }
    }
    if (result) {
        std::ranges::sort(*result);
        result->erase(std::unique(result->begin(), result->end()), result->end());
    }
    return result;
}

bool Joiner::add(const SetPtr& part) {
    if (is_truth(part, !intersection_)) decided_ = has_deciding_part_ = true;
    if (decided_ || is_truth(part, intersection_)) return !decided_;
    if (const auto* junction = part->as<Junction>(); junction != nullptr && junction->intersection == intersection_) {
        return std::ranges::all_of(junction->operands, [&](const SetPtr& operand) { return add(operand); });
    }
    const auto* test = part->as<ValueIn>();
    if (test == nullptr || tests_.try_emplace(test->variable, Test{parts_.size(), test->values}).second) {
        parts_.push_back(part);
        return true;
    }
    auto& [place, values] = tests_.at(test->variable);
    parts_[place] = nullptr;
    if (intersection_) {
        std::erase_if(values, [&](ValueId value) { return !test->allows(value); });
    } else {
        values.insert(values.end(), test->values.begin(), test->values.end());
    }
    decided_ = values.empty();
    return !decided_;
}

SetPtr Joiner::result() {
    for (auto& [variable, test] : tests_) {
        if (parts_[test.place]) continue;
        std::ranges::sort(test.values);
        test.values.erase(std::unique(test.values.begin(), test.values.end()), test.values.end());
        parts_[test.place] = value_in(model_, variable, std::move(test.values));
        decided_ = decided_ || is_truth(parts_[test.place], !intersection_);
    }
    if (decided_ || parts_.empty()) return truth(intersection_ != decided_);
    return intersection_ ? all_of(std::move(parts_)) : any_of(std::move(parts_));
}

}  // namespace recount::language
