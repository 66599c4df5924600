#include "model/set_expr.hpp"

#include <algorithm>
#include <unordered_map>

namespace recount {
namespace {

bool contains(const Cube& cube, const Configuration& configuration) {
    auto bound = cube.bounds.begin();
    for (std::size_t state = 0; state < configuration.agents.size(); ++state) {
        const bool listed = bound != cube.bounds.end() && bound->state == state;
        if (!(listed ? (bound++)->range : Interval{}).contains(configuration.agents[state])) return false;
    }
    return cube.values.empty() || std::ranges::binary_search(cube.values, configuration.reg);
}

bool contains(const Sum& sum, const Configuration& configuration) {
    Count total = 0;
    for (const Term& term : sum.terms) {
        Count product = 0;
        if (__builtin_mul_overflow(term.coefficient, configuration.agents[term.state], &product) ||
            __builtin_add_overflow(total, product, &total)) {
            return !sum.range.bounded();
        }
    }
    return sum.range.contains(total);
}

class Membership {
public:
    explicit Membership(const Configuration& configuration) : configuration_(configuration) {}

    bool holds(const SetExpr& set) {
        if (const auto known = known_.find(&set); known != known_.end()) return known->second;
        const auto inside = [&](const SetPtr& operand) { return holds(*operand); };
        const bool result =
            std::visit(Overloaded{[&](const Cube& cube) { return contains(cube, configuration_); },
                                  [&](const Sum& sum) { return contains(sum, configuration_); },
                                  [&](const RegisterIs& test) { return configuration_.reg == test.value; },
                                  [&](const Not& form) { return !inside(form.operand); },
                                  [&](const Named& form) { return inside(form.operand); },
                                  [&](const Junction& form) {
                                      return form.intersection ? std::ranges::all_of(form.operands, inside)
                                                               : std::ranges::any_of(form.operands, inside);
                                  },
                                  [](const Closure&) -> bool { throw std::logic_error("membership in a closure"); }},
                       set.form);
        // Only a named set can be reached along two paths.
        if (set.as<Named>() != nullptr) known_.emplace(&set, result);
        return result;
    }

private:
    const Configuration& configuration_;
    std::unordered_map<const SetExpr*, bool> known_;
};

}  // namespace

Interval Cube::sizes() const {
    Interval total;
    for (const Bound& bound : bounds) total = total + bound.range;
    return total;
}

SetPtr make_set(decltype(SetExpr::form) form) {
    SetExpr set{std::move(form)};
    set.has_closure = set.as<Closure>() != nullptr;
    for (const SetPtr& operand : operands(set)) {
        set.depth = std::max(set.depth, operand->depth + 1);
        set.has_closure = set.has_closure || operand->has_closure;
    }
    return std::make_shared<const SetExpr>(std::move(set));
}

std::vector<SetPtr> operands(const SetExpr& set) {
    return std::visit(
        [](const auto& form) -> std::vector<SetPtr> {
            if constexpr (requires { form.operands; }) return form.operands;
            if constexpr (requires { form.operand; }) return {form.operand};
            return {};
        },
        set.form);
}

const SetExpr& unnamed(const SetExpr& set) {
    const auto* named = set.as<Named>();
    return named != nullptr ? unnamed(*named->operand) : set;
}

bool is_choice(const SetExpr& set) {
    const auto* junction = unnamed(set).as<Junction>();
    return junction != nullptr && !junction->intersection && junction->operands.size() > 1;
}

SetPtr constant_set(bool everything) { return make_set(Junction{everything, {}}); }
SetPtr negation(SetPtr operand) { return make_set(Not{std::move(operand)}); }

SetPtr all_of(std::vector<SetPtr> operands) {
    return operands.size() == 1 ? operands.front() : make_set(Junction{true, std::move(operands)});
}

SetPtr any_of(std::vector<SetPtr> operands) {
    return operands.size() == 1 ? operands.front() : make_set(Junction{false, std::move(operands)});
}

SetPtr post_star(SetPtr operand, std::optional<StateId> absorbing) {
    return make_set(Closure{Direction::forward, std::move(operand), absorbing});
}

SetPtr pre_star(SetPtr operand, std::optional<StateId> absorbing) {
    return make_set(Closure{Direction::backward, std::move(operand), absorbing});
}

SetPtr count_in(StateId state, Interval range) { return make_set(Sum{{{state, 1}}, range}); }

SetPtr size_in(const Model& model, Interval range) {
    Sum sum{{}, range};
    for (const StateId state : model.states.ids()) sum.terms.push_back({state, 1});
    return make_set(std::move(sum));
}

Cube cube_of(const Model& model, const Configuration& configuration) {
    Cube cube;
    for (const StateId state : model.states.ids()) {
        const Count count = configuration.agents[state];
        if (count > 0) cube.bounds.push_back({state, {count, count}});
    }
    if (model.has_register()) cube.values = {configuration.reg};
    return cube;
}

std::vector<Rule> rules_in_force(const Model& model, std::optional<StateId> absorbing) {
    std::vector<Rule> rules = model.rules;
    std::erase_if(rules, [&](const Rule& rule) { return rule.from == absorbing && rule.to != rule.from; });
    return rules;
}

bool contains(const SetExpr& set, const Configuration& configuration) { return Membership(configuration).holds(set); }

}  // namespace recount
