#include "model/analysis/mentions.hpp"

#include <set>

namespace recount {
namespace {

void add_mentions(const SetExpr& set, std::set<Coordinate>& found, std::set<const SetExpr*>& seen) {
    constexpr std::uint32_t shorter_than_a_lookup = 8;
    if (set.length > shorter_than_a_lookup && !seen.insert(&set).second) return;
    std::visit(
        [&](const auto& form) {
            if constexpr (requires { form.terms; }) {
                for (const Term& term : form.terms) found.insert({false, term.state});
            } else if constexpr (requires { form.bounds; }) {
                for (const Bound& bound : form.bounds) found.insert({false, bound.state});
                for (const ValueIn& test : form.shared) found.insert({true, test.variable});
            } else if constexpr (requires { form.variable; }) {
                found.insert({true, form.variable});
            }
        },
        set.form);
    for (const SetPtr& operand : operands(set)) add_mentions(*operand, found, seen);
}

}  // namespace

std::vector<Coordinate> mentioned_in(const SetPtr& set) {
    std::set<Coordinate> found;
    std::set<const SetExpr*> seen;
    if (set) add_mentions(*set, found, seen);
    return {found.begin(), found.end()};
}

std::vector<VariableId> variables_of(const Rule& rule) {
    std::set<VariableId> variables;
    for (const auto [shared, id] : mentioned_in(rule.guard)) {
        if (shared) variables.insert(VariableId{id});
    }
    for (const Write write : rule.writes) variables.insert(write.variable);
    return {variables.begin(), variables.end()};
}

}  // namespace recount
