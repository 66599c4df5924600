// The step relation. It is linear: one count for the rule that fires, and one flow for each reception.

#include <fmt/core.h>

#include <map>

#include "encodings/terms.hpp"

namespace recount::smt {
namespace {

template <class Key>
z3::expr_vector& entry(std::map<Key, z3::expr_vector>& table, Key key, z3::context& context) {
    return table.try_emplace(key, context).first->second;
}

std::vector<Use> unknown_uses(z3::context& context, const std::vector<Rule>& rules, const std::string& prefix) {
    std::vector<Use> uses;
    for (const Rule& rule : rules) {
        const char* role = rule.action == Action::receive ? "flow" : "times";
        uses.push_back({rule, context.int_const(fmt::format("{}{}{}", prefix, role, uses.size()).c_str())});
    }
    return uses;
}

z3::expr one_rule_at_most(const std::vector<Use>& uses, const z3::expr& choice) {
    z3::expr_vector parts(choice.ctx());
    for (const Use& use : uses) {
        if (use.rule.action != Action::receive) {
            parts.push_back(z3::implies(use.count > 0, choice == static_cast<int>(parts.size())));
        }
    }
    return parts.size() > 1 ? all(parts) : choice.ctx().bool_val(true);
}

}  // namespace

z3::expr move_agents(Terms& terms, const std::vector<Use>& uses) {
    z3::context& context = terms.context();
    z3::expr_vector conditions(context);
    std::map<StateId, z3::expr_vector> leaving;
    std::map<StateId, z3::expr_vector> arriving;
    for (const Use& use : uses) {
        conditions.push_back(use.count >= 0);
        entry(leaving, use.rule.from, context).push_back(use.count);
        entry(arriving, use.rule.to, context).push_back(use.count);
    }
    for (const auto& [state, counts] : leaving) {
        conditions.push_back(total(counts) <= terms.agents[state]);
        assign(terms.agents[state], terms.agents[state] - total(counts));
    }
    for (const auto& [state, counts] : arriving) assign(terms.agents[state], terms.agents[state] + total(counts));
    return all(conditions);
}

z3::expr fire(Terms& terms, const std::vector<Use>& uses) {
    z3::context& context = terms.context();
    z3::expr_vector conditions(context);
    std::map<SymbolId, z3::expr_vector> sent;
    for (const Use& use : uses) {
        if (use.rule.action == Action::send) entry(sent, use.rule.symbol, context).push_back(use.count > 0);
    }
    const z3::expr before = terms.reg;
    for (const auto& [rule, count] : uses) {
        const z3::expr used = count > 0;
        if (rule.action == Action::receive) {
            conditions.push_back(z3::implies(used, any(entry(sent, rule.symbol, context))));
        } else if (rule.action == Action::observe) {
            const z3::expr& seen = terms.agents[rule.observed];
            conditions.push_back(z3::implies(used, rule.observed == rule.from ? seen > count : seen > 0));
        } else if (rule.action == Action::read) {
            conditions.push_back(z3::implies(used, before == context.int_val(Count{rule.symbol})));
        } else if (rule.action == Action::write) {
            assign(terms.reg, z3::ite(used, context.int_val(Count{rule.symbol}), terms.reg));
        }
    }
    conditions.push_back(move_agents(terms, uses));
    return all(conditions);
}

AnyStep::AnyStep(const Terms& before, const std::vector<Rule>& rules, const std::string& prefix)
    : after(before),
      uses(unknown_uses(before.context(), rules, prefix)),
      possible(fire(after, uses) && one_rule_at_most(uses, before.context().int_const((prefix + "rule").c_str()))) {}

z3::expr AnyStep::once() const {
    z3::expr_vector parts(possible.ctx());
    for (const Use& use : uses) {
        if (use.rule.action != Action::receive) parts.push_back(use.count <= 1);
    }
    return all(parts);
}

std::optional<Step> AnyStep::value(const z3::model& model) const {
    Step step{{}, 0, {}};
    for (const auto& [rule, term] : uses) {
        const Count count = count_of(model, term);
        if (count == 0) continue;
        if (rule.action != Action::receive) {
            step.rule = rule;
            step.times = rule.from == rule.to ? 1 : count;
        } else if (rule.from != rule.to) {
            step.receivers.push_back({rule.from, rule.to, count});
        }
    }
    std::ranges::sort(step.receivers);
    return step.times > 0 ? std::optional(std::move(step)) : std::nullopt;
}

std::vector<std::vector<Rule>> rules_by_step(const Model& model, std::optional<StateId> absorbing) {
    const std::vector<Rule> rules = rules_in_force(model, absorbing);
    const std::vector<std::vector<Rule>> receptions = receptions_by_letter(rules, model.symbols.size());
    std::vector<std::vector<Rule>> steps;
    for (const Rule& rule : rules) {
        if (rule.action == Action::receive) continue;
        std::vector<Rule>& step = steps.emplace_back(1, rule);
        if (rule.action == Action::send) {
            step.insert(step.end(), receptions[rule.symbol].begin(), receptions[rule.symbol].end());
        }
    }
    return steps;
}

}  // namespace recount::smt
