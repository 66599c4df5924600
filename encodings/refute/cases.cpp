#include "encodings/refute/cases.hpp"

#include <utility>

#include "model/count.hpp"

namespace recount::smt::refuting {

using Kind = Formula::Node::Kind;

IndexedFormula::IndexedFormula(const Formula& given) : formula(given) {
    for (const Formula::Node& node : formula.nodes)
        sum_of_node.push_back(node.kind == Kind::comparison ? number_of(node.comparison.sum) : 0);
}

std::size_t IndexedFormula::number_of(const Summands& sum) {
    if (const auto known = numbers_.find(sum); known != numbers_.end()) return known->second;
    for (const Summands& each : {sum, negation_of({sum}).sum})
        sums_.push_back(&numbers_.emplace(each, sums_.size()).first->first);
    return sums_.size() - 2;
}

Comparison negation_of(Comparison comparison) {
    for (Summand& summand : comparison.sum) summand.coefficient = -summand.coefficient;
    comparison.least = checked_add(1, -comparison.least);
    return comparison;
}

Case::Case(IndexedFormula& formula) : indexed_(&formula), is_forced_(formula.formula.nodes.size()) {
    force(formula.formula.root, {});
}

void Case::assume(const Comparison& comparison, std::size_t depth) {
    learn(indexed_->number_of(comparison.sum), comparison.least, {depth});
}

std::vector<const Fact*> Case::facts() const {
    std::vector<const Fact*> known = facts_;
    std::erase(known, nullptr);
    return known;
}

const Fact* Case::denial(std::size_t sum, Count least) const {
    const Fact* earliest = nullptr;
    for (const Fact* fact = fact_about(sum ^ 1); fact != nullptr && fact->least > -least; fact = fact->weaker)
        earliest = fact;
    return earliest;
}

void Case::learn(std::size_t sum, Count least, const Splits& cause) {
    const Fact* before = fact_about(sum);
    if (conflict_ || (before != nullptr && before->least >= least)) return;
    if (const Fact* denied = denial(sum, least)) {
        conflict_ = cause;
        conflict_->insert(denied->cause.begin(), denied->cause.end());
    }
    if (facts_.size() <= sum) facts_.resize(sum + 1);
    facts_[sum] = indexed_->keep({sum, least, cause, before});
}

void Case::force(std::uint32_t node, const Splits& cause) {
    if (is_forced_[node]) return;
    is_forced_[node] = true;
    const auto& [kind, comparison, operands] = indexed_->formula.nodes[node];
    if (kind == Kind::comparison) learn(indexed_->sum_of_node[node], comparison.least, cause);
    if (kind == Kind::any) choices_.emplace_back(node, cause);
    if (kind != Kind::all) return;
    for (const std::uint32_t operand : operands) force(operand, cause);
}

void Case::find_possible_nodes() {
    const std::vector<Formula::Node>& nodes = indexed_->formula.nodes;
    is_possible_.assign(nodes.size(), false);
    const auto possible = [&](std::uint32_t operand) { return is_possible(operand); };
    for (std::size_t id = 0; id < nodes.size(); ++id) {
        const auto& [kind, comparison, operands] = nodes[id];
        if (kind == Kind::comparison) {
            is_possible_[id] = denial(indexed_->sum_of_node[id], comparison.least) == nullptr;
        } else {
            is_possible_[id] =
                kind == Kind::all ? std::ranges::all_of(operands, possible) : std::ranges::any_of(operands, possible);
        }
    }
}

void Case::add_cause_of_falsity(std::uint32_t node, Splits& cause, std::set<std::uint32_t>& seen) const {
    if (!seen.insert(node).second) return;
    const auto& [kind, comparison, operands] = indexed_->formula.nodes[node];
    if (kind == Kind::comparison) {
        const Splits& own = denial(indexed_->sum_of_node[node], comparison.least)->cause;
        cause.insert(own.begin(), own.end());
    }
    for (const std::uint32_t operand : operands) {
        if (is_possible(operand)) continue;
        add_cause_of_falsity(operand, cause, seen);
        if (kind == Kind::all) return;
    }
}

void Case::propagate(const Budget& budget) {
    for (bool has_forced = true; std::exchange(has_forced, false) && !conflict_;) {
        budget.poll();
        find_possible_nodes();
        for (auto& [node, cause] : std::exchange(choices_, {})) {
            const std::vector<std::uint32_t>& operands = indexed_->formula.nodes[node].operands;
            const auto possible = [&](std::uint32_t operand) { return is_possible(operand); };
            if (std::ranges::count_if(operands, possible) > 1) {
                choices_.emplace_back(node, std::move(cause));
                continue;
            }
            std::set<std::uint32_t> seen;
            add_cause_of_falsity(node, cause, seen);
            if (const auto last = std::ranges::find_if(operands, possible); last != operands.end()) {
                force(*last, cause);
                has_forced = true;
            } else if (!conflict_) {
                conflict_ = cause;
            }
        }
    }
}

}  // namespace recount::smt::refuting
