#include "language/warnings/repeated_assignments.hpp"

#include <fmt/format.h>

#include "language/expansion/conditions.hpp"
#include "model/printing.hpp"

namespace recount::language {
namespace {

/// The assignments that write one counter or shared variable.
using Repeats = std::vector<const RuleSyntax::Assignment*>;

std::string increment(const std::string& name, bool rises, Count amount) {
    return fmt::format("{0} := {0} {1} {2}", name, rises ? '+' : '-', amount);
}

/// The assignment that has the effect of all the repeats in turn; nothing if each of them has that effect alone.
std::optional<std::string> counter_in_turn(StateId counter, const Repeats& repeats, Evaluator& evaluator,
                                           Vocabulary& vocabulary) {
    const Update update = Conditions(evaluator, vocabulary).update(counter, repeats.front()->value);
    if (update.resets || update.amount == 0) return std::nullopt;
    return increment(spell(evaluator.model(), counter), update.amount > 0,
                     capped_product(std::abs(update.amount), std::ssize(repeats)));
}

/// The same for a shared variable, from the old value that this instance assumes.
std::optional<std::string> variable_in_turn(VariableId variable, const Repeats& repeats, Evaluator evaluator) {
    const auto held = std::ranges::find(evaluator.assumed, variable, &std::pair<VariableId, Value>::first);
    if (held == evaluator.assumed.end()) return std::nullopt;
    const Value old = held->second;
    const Value once = evaluator.value(repeats.front()->value);
    try {
        for (const RuleSyntax::Assignment* assignment : repeats) held->second = evaluator.value(assignment->value);
    } catch (const InputError&) {
        return std::nullopt;  // The assignments make no sense in turn, so that is not what their author means.
    }
    const Value last = held->second;
    if (last == once) return std::nullopt;
    const std::string name = spell(evaluator.model(), variable);
    if (old.name || last.name) return name + " := " + last.text();
    return increment(name, last.number >= old.number, std::abs(last.number - old.number));
}

/// `c != d` for `n[c]` and `n[d]`. It is empty unless they differ in just one index, and that is a single word in both.
std::string test_of_difference(const Node& first, const Node& second) {
    const auto is_word = [](const Node& index) { return index.op == Op::variable || index.op == Op::literal; };
    std::vector<std::string> tests;
    for (std::size_t i = 0; i < std::min(first.operands.size(), second.operands.size()); ++i) {
        const Node& left = first.operands[i];
        const Node& right = second.operands[i];
        if (!is_word(left) || !is_word(right)) return "";
        if (left.token->text == right.token->text) continue;
        tests.push_back(spell(left.token->text) + " != " + spell(right.token->text));
    }
    return tests.size() == 1 ? tests.front() : "";
}

std::string remedy(const Repeats& repeats, const std::string& in_turn, const Evaluator& evaluator) {
    if (evaluator.where().empty()) return fmt::format("write '{}' in their place", in_turn);
    const std::string test = repeats.size() == 2 ? test_of_difference(repeats[0]->variable, repeats[1]->variable) : "";
    return fmt::format("give this case a rule of its own with '{}', and leave it out here {}", in_turn,
                       test.empty() ? "by the guard" : "by the guard '" + test + "'");
}

}  // namespace

bool warn_of_repeated_assignment(const RuleSyntax& rule, Evaluator& evaluator, Vocabulary& vocabulary,
                                 const Source& source) {
    const Model& model = evaluator.model();
    std::map<std::pair<Op, std::uint32_t>, Repeats> by_subject;
    for (const RuleSyntax::Assignment& assignment : rule.assignments) {
        if (!assignment.value.counts && !assignment.value.reads) continue;
        for (const std::uint32_t id : evaluator.members(assignment.variable)) {
            by_subject[{assignment.variable.op, id}].push_back(&assignment);
        }
    }
    for (const auto& [subject, repeats] : by_subject) {
        const auto [kind, id] = subject;
        if (repeats.size() < 2) continue;
        const bool is_counter = kind == Op::state;
        const std::optional<std::string> in_turn = is_counter
                                                       ? counter_in_turn(StateId{id}, repeats, evaluator, vocabulary)
                                                       : variable_in_turn(VariableId{id}, repeats, evaluator);
        if (!in_turn) continue;
        const Token& place = *repeats[1]->variable.token;
        vocabulary.warn(source, place,
                        fmt::format("{} is assigned {} times in one step{}, but changes only once, since each "
                                    "assignment reads the old value; if all should count, {}",
                                    is_counter ? spell(model, StateId{id}) : spell(model, VariableId{id}),
                                    repeats.size(), evaluator.where(), remedy(repeats, *in_turn, evaluator)),
                        fmt::format("the assignment at {}", place.offset));
        return true;
    }
    return false;
}

}  // namespace recount::language
