// The engine has equations for each case. A reader wants first those that hold in all cases, then those that depend on
// one premise, and only then the rest.

#include "invariants/ties.hpp"

#include <set>

#include "model/analysis/equations.hpp"

namespace recount::invariants {
namespace {

struct ByForm {
    bool operator()(const SetPtr& a, const SetPtr& b) const { return std::is_lt(compare(a, b)); }
};
using Premises = std::set<SetPtr, ByForm>;

struct Group {
    Premises premises;
    std::vector<Equation> equations;

    [[nodiscard]] bool has_all(const Premises& some) const { return std::ranges::includes(premises, some, ByForm{}); }
};

/// Whether the equation says more than a capped set can: a = b does, and a + b = 1 does not.
bool is_beyond_diagram(const Equation& equation) {
    const auto is_positive = [](Term term) { return term.coefficient > 0; };
    const auto positives = std::ranges::count_if(equation.terms, is_positive);
    return (positives != 0 && positives != std::ssize(equation.terms)) || std::abs(equation.value) > 1;
}

}  // namespace

std::vector<Tie> ties_of(const Model& model, const Evidence& evidence, const Budget& budget) {
    std::vector<Tie> ties;
    if (!evidence.invariant) return ties;
    for (const auto& [set, inequality] : evidence.invariant->inequalities)
        ties.push_back({{}, linear_condition(inequality.terms, {inequality.value, unbounded})});
    const std::vector<SetPtr> nodes = node_sets(model, evidence);
    std::vector<Group> cases;
    Premises all_premises;
    for (const ReachInvariant::Case& each : evidence.invariant->cases) {
        const std::vector<SetPtr> tests = conjuncts(nodes.at(each.where));
        cases.push_back({{tests.begin(), tests.end()}, each.equations});
        all_premises.insert(tests.begin(), tests.end());
    }
    std::vector<Premises> choices{{}};
    for (const SetPtr& premise : all_premises) choices.push_back({premise});
    for (const Group& each : cases) choices.push_back(each.premises);
    const auto common = [&](const std::vector<Equation>& some, const std::vector<Equation>& others) {
        return surviving(some, std::identity{}, others, model.states.size(), budget);
    };
    std::vector<Group> told;
    for (const Premises& premises : choices) {
        std::optional<std::vector<Equation>> shared;
        for (const Group& each : cases) {
            if (each.has_all(premises)) shared = shared ? common(*shared, each.equations) : each.equations;
        }
        Group& group = told.emplace_back(Group{premises, {}});
        for (const Group& earlier : told) {
            if (&earlier != &group && group.has_all(earlier.premises))
                group.equations.insert(group.equations.end(), earlier.equations.begin(), earlier.equations.end());
        }
        for (const Equation& equation : reduced(shared.value_or(std::vector<Equation>{}), model.states.ids(), budget)) {
            if (!common({equation}, group.equations).empty()) continue;
            group.equations.push_back(equation);
            if (is_beyond_diagram(equation))
                ties.push_back({{premises.begin(), premises.end()},
                                linear_condition(equation.terms, {equation.value, equation.value})});
        }
    }
    return ties;
}

}  // namespace recount::invariants
