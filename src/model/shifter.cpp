#include "model/shifter.hpp"

#include "support/limits.hpp"

namespace recount {
namespace {

Interval moved(Interval range, Count by) {
    return {range.low == -unbounded ? range.low : checked_add(range.low, by),
            range.bounded() ? checked_add(range.high, by) : unbounded};
}

}  // namespace

SetPtr Shifter::of(const SetPtr& set) {
    ++terms_;
    if (const auto known = named_.find(set); known != named_.end()) return known->second;
    const auto about_no_count = [](const auto& /*form*/) { return SetPtr(); };
    SetPtr result = std::visit(
        Overloaded{[&](const Cube& cube) { return changed(cube); }, [&](const Sum& sum) { return changed(sum); },
                   [&](const Linear& form) { return changed(form); }, [&](const Not& form) { return changed(form); },
                   [&](const Junction& form) { return changed(form); },
                   [&](const Named& form) { return changed(form); }, about_no_count},
        set->form);
    if (result) {
        terms_ += limits::terms_of_a_part;
    } else {
        result = set;
    }
    if (set->as<Named>() != nullptr) named_.emplace(set, result);
    return result;
}

SetPtr Shifter::changed(const Cube& cube) {
    terms_ += cube.bounds.size() + cube.shared.size() + change_.size();
    Cube result = cube;
    for (const auto [state, count] : change_) {
        auto bound = std::ranges::lower_bound(result.bounds, state, {}, &Bound::state);
        if (bound == result.bounds.end() || bound->state != state) bound = result.bounds.insert(bound, {state, {}});
        bound->range = moved(bound->range, count) & any_count;
        if (bound->range.empty()) return constant_set(false);
    }
    return make_set(std::move(result));
}

SetPtr Shifter::changed(const Sum& sum) {
    const Interval range = moved(sum.range, dot_product(sum.terms, change_)) & any_count;
    if (range.empty()) return constant_set(false);
    if (range == sum.range) return nullptr;
    terms_ += sum.terms.size();
    return make_set(Sum{sum.terms, range});
}

// The accepted remainders may wrap round the modulus.
SetPtr Shifter::changed(const Linear& form) {
    const auto& [terms, range, modulus] = form;
    const Count rise = dot_product(terms, change_);
    if (rise == 0) return nullptr;
    terms_ += terms.size();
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

SetPtr Shifter::changed(const Not& form) {
    SetPtr operand = of(form.operand);
    return operand == form.operand ? nullptr : negation(std::move(operand));
}

SetPtr Shifter::changed(const Junction& form) {
    Junction result = form;
    for (SetPtr& operand : result.operands) operand = of(operand);
    return result.operands == form.operands ? nullptr : make_set(std::move(result));
}

// Named sets are compared by name, so the new name lists the change.
SetPtr Shifter::changed(const Named& form) {
    SetPtr operand = of(form.operand);
    if (operand == form.operand) return nullptr;
    std::string name = form.name;
    for (const auto [state, count] : change_) name += " +" + std::to_string(count) + '@' + std::to_string(state);
    terms_ += name.size() / limits::bytes_of_a_term;
    return make_set(Named{std::move(name), std::move(operand)});
}

}  // namespace recount
