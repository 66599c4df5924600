#include "model/model.hpp"

#include <algorithm>
#include <numeric>

namespace recount {

std::string_view name_of(ModelKind kind) {
    switch (kind) {
        case ModelKind::asms:
            return "asms";
        case ModelKind::io:
            return "io";
        default:
            return "rbn";
    }
}

void remove_repeated_rules(std::vector<Rule>& rules) {
    std::vector<std::uint32_t> order(rules.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](auto a, auto b) { return rules[a] < rules[b]; });
    std::vector<bool> repeated(rules.size());
    for (std::size_t i = 1; i < order.size(); ++i) repeated[order[i]] = rules[order[i]] == rules[order[i - 1]];
    std::size_t kept = 0;
    for (std::size_t i = 0; i < rules.size(); ++i) {
        if (!repeated[i]) rules[kept++] = rules[i];
    }
    rules.resize(kept);
}

std::vector<std::vector<Rule>> receptions_by_letter(const std::vector<Rule>& rules, std::size_t letters) {
    std::vector<std::vector<Rule>> receptions(letters);
    for (const Rule& rule : rules) {
        if (rule.action == Action::receive && rule.from != rule.to) receptions[rule.symbol].push_back(rule);
    }
    return receptions;
}

}  // namespace recount
