#include "language/expansion/assignments.hpp"

#include <fmt/format.h>

#include "language/expansion/conditions.hpp"
#include "language/warnings/repeated_assignments.hpp"
#include "model/printing.hpp"

namespace recount::language {

std::vector<std::uint32_t> Assignments::subjects(const RuleSyntax::Assignment& assignment) {
    std::vector<std::uint32_t> ids = evaluator_.members(assignment.variable);
    evaluator_.spend(assignment.variable, vocabulary_.quotas.terms, ids.size());
    return ids;
}

template <class Entry, class Id>
void Assignments::put_in_order(std::vector<Entry>& list, Id Entry::*subject) {
    if (!std::ranges::is_sorted(list)) std::ranges::sort(list);
    const std::size_t written = list.size();
    list.erase(std::unique(list.begin(), list.end()), list.end());
    if (const auto clash = std::ranges::adjacent_find(list, {}, subject); clash != list.end()) {
        evaluator_.fail(rule_.assignments.back().variable,
                        fmt::format("{} is given two values", spell(evaluator_.model(), (*clash).*subject)));
    }
    if (list.size() < written && !has_warned_) {
        has_warned_ = warn_of_repeated_assignment(rule_, evaluator_, vocabulary_, source_);
    }
}

std::vector<Write> Assignments::writes() {
    std::vector<Write> list;
    if (rule_.shorthand == Shorthand::Kind::write) {
        list.push_back({{}, evaluator_.stored(rule_.operand, {}, evaluator_.value(rule_.operand))});
    }
    for (const RuleSyntax::Assignment& assignment : rule_.assignments) {
        if (assignment.variable.op == Op::state) continue;
        for (const std::uint32_t id : subjects(assignment)) {
            const Value value = evaluator_.value(assignment.value);
            list.push_back({VariableId{id}, evaluator_.stored(assignment.value, VariableId{id}, value)});
        }
    }
    put_in_order(list, &Write::variable);
    return list;
}

std::vector<Update> Assignments::updates() {
    std::vector<Update> list;
    for (const RuleSyntax::Assignment& assignment : rule_.assignments) {
        if (assignment.variable.op != Op::state) continue;
        for (const std::uint32_t id : subjects(assignment)) {
            list.push_back(Conditions(evaluator_, vocabulary_).update(StateId{id}, assignment.value));
        }
    }
    put_in_order(list, &Update::counter);
    return list;
}

bool Assignments::updates_vary() const {
    const auto varies = [](const Node& node) { return node.op == Op::variable || node.op == Op::shared; };
    return std::ranges::any_of(rule_.assignments, [&](const RuleSyntax::Assignment& assignment) {
        return assignment.variable.op == Op::state && (assignment.variable.has(varies) || assignment.value.has(varies));
    });
}

}  // namespace recount::language
