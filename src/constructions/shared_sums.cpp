#include "constructions/shared_sums.hpp"

#include <set>

namespace recount::constructions {
namespace {

void note_sums(const SetExpr& set, std::vector<std::set<std::vector<Term>>>& sums_with) {
    if (const auto* sum = set.as<Sum>()) {
        for (const Term& term : sum->terms) sums_with[term.state].insert(sum->terms);
    }
    for (const SetPtr& operand : operands(set)) note_sums(*operand, sums_with);
}

SetPtr rewritten(const SetPtr& set, const std::map<StateId, std::vector<Term>>& members) {
    if (const auto* form = set->as<Not>()) return negation(rewritten(form->operand, members));
    if (const auto* form = set->as<Junction>()) {
        Junction copy = *form;
        for (SetPtr& operand : copy.operands) operand = rewritten(operand, members);
        return make_set(std::move(copy));
    }
    const Sum& sum = std::get<Sum>(set->form);
    const bool is_shared = sum.terms.size() > 1 && members.at(sum.terms.front().state) == sum.terms;
    return is_shared ? count_in(sum.terms.front().state, sum.range) : set;
}

}  // namespace

SharedSums::SharedSums(const Model& variables, const SetPtr& original) {
    std::vector<std::set<std::vector<Term>>> sums_with(variables.states.size());
    note_sums(*original, sums_with);
    for (const StateId state : variables.states.ids()) {
        const std::vector<Term> sum = sums_with[state].empty() ? std::vector<Term>{} : *sums_with[state].begin();
        const auto only_there = [&](const Term& term) { return sums_with[term.state].size() == 1; };
        if (sum.size() > 1 && std::ranges::all_of(sum, only_there)) {
            members[sum.front().state] = sum;
        } else {
            members[state] = {{state, 1}};
        }
    }
    predicate = rewritten(original, members);
}

}  // namespace recount::constructions
