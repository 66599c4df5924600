// Rules, as the language writes them.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/printing.hpp"

namespace recount {
namespace {

/// The guard without the part that the action says.
SetPtr rest_of_guard(const Rule& rule) {
    const auto [kind, operand] = rule.shorthand;
    if (kind != Shorthand::Kind::sees && kind != Shorthand::Kind::read) return rule.guard;
    const SetPtr said =
        kind == Shorthand::Kind::sees ? count_in(StateId{operand}, {1, unbounded}) : value_is({}, ValueId{operand});
    std::vector<SetPtr> parts = conjuncts(rule.guard);
    std::erase_if(parts, [&](const SetPtr& part) { return std::is_eq(compare(part, said)); });
    return parts.empty() ? nullptr : all_of(std::move(parts));
}

std::string spell_update(const Model& model, Update update) {
    const std::string name = spell(model, update.counter);
    if (update.resets) return fmt::format("{} := {}", name, update.amount);
    return fmt::format("{0} := {0} {1} {2}", name, update.amount < 0 ? '-' : '+', std::abs(update.amount));
}

std::string spell_side(const std::vector<std::string>& agents) {
    return agents.empty() ? "()" : fmt::to_string(fmt::join(agents, ", "));
}

}  // namespace

std::string spell_action(const Model& model, const Rule& rule, bool quoted) {
    if (!rule.updates().empty()) return spell_action(model, rule.as_written(), quoted);
    if (rule.signal != Signal::none) {
        const char* mark = rule.is_reception() ? "?" : rule.signal == Signal::lossy ? "!" : "!!";
        return mark + (quoted ? spell(model, rule.letter) : model.letters[rule.letter]);
    }
    const auto [kind, operand] = rule.shorthand;
    if (kind == Shorthand::Kind::none) return "";
    if (kind == Shorthand::Kind::sees) {
        return "sees " + (quoted ? spell(model, StateId{operand}) : model.states[StateId{operand}]);
    }
    const std::string value = model.domain({}).text(ValueId{operand});
    return (kind == Shorthand::Kind::read ? "read " : "write ") + (quoted ? spell(value) : value);
}

std::string spell_label(const Model& model, const Rule& rule) {
    std::vector<std::string> parts;
    if (std::string action = spell_action(model, rule); !action.empty()) parts.push_back(std::move(action));
    if (const SetPtr guard = rest_of_guard(rule.as_written())) parts.push_back("if " + spell(model, *guard));
    std::vector<std::string> writes;
    for (const auto [variable, value] : rule.writes) {
        if (variable == 0 && rule.shorthand.kind == Shorthand::Kind::write) continue;
        writes.push_back(spell(model, variable) + " := " + spell(model, variable, value));
    }
    for (const Update update : rule.updates()) writes.push_back(spell_update(model, update));
    if (!writes.empty()) parts.push_back("do " + fmt::to_string(fmt::join(writes, ", ")));
    return fmt::to_string(fmt::join(parts, " "));
}

std::string spell(const Model& model, const Rule& rule) {
    std::vector<std::string> sources;
    std::vector<std::string> targets;
    for (const auto& [from, to, count] : rule.as_written().movers()) {
        const std::string factor = count == 1 ? "" : fmt::format("{}*", count);
        if (from) sources.push_back(factor + spell(model, from));
        if (to) targets.push_back(factor + spell(model, to));
    }
    const std::string arrow = spell_side(sources) + " -> " + spell_side(targets);
    const std::string label = spell_label(model, rule);
    const bool acts = rule.as_written().signal != Signal::none || rule.shorthand.kind != Shorthand::Kind::none;
    return label.empty() ? arrow : arrow + (acts ? " : " : " ") + label;
}

}  // namespace recount
