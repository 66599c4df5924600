#include "report/cells.hpp"

#include <fmt/format.h>

#include "model/printing.hpp"
#include "report/layout.hpp"

namespace recount::report {
namespace {

constexpr std::size_t most_items = 12;

}  // namespace

std::string guard_cell(const Model& model, const Scene& scene) {
    constexpr std::size_t longest = 120;
    const SetPtr& guard = scene.guard;
    if (!guard) return "";
    const bool as_written = guard->written && !guard->written->text.empty();
    return shortened(as_written ? printable(guard->written->text) : spell(model, *guard), longest);
}

std::string shared_cell(const Model& model, const Scene& scene) {
    constexpr std::size_t few = 3;
    const bool step = scene.kind == Scene::Kind::step;
    std::vector<Write> values = step ? model.rules[scene.step.rule].writes : scene.values;
    for (std::uint32_t i = 0; !step && model.variables.size() <= few && i < model.variables.size(); ++i) {
        if (i < values.size() && values[i].variable == i) continue;
        values.insert(values.begin() + i, {VariableId{i}, model.variables[i].initial});
    }
    std::vector<std::string> items;
    for (const auto [variable, value] : values) {
        items.push_back(spell(model, variable) + (step ? " := " : " = ") + spell(model, variable, value));
    }
    std::vector<Term> counters = scene.counters;
    for (const StateId id : !step && model.counters.size() <= few ? model.counter_ids() : std::vector<StateId>{}) {
        if (std::ranges::count(counters, id, &Term::state) == 0) counters.push_back({id, model.counter(id).initial});
    }
    std::ranges::sort(counters);
    for (const auto [counter, value] : counters)
        items.push_back(fmt::format("{} {} {}", spell(model, counter), step ? ":=" : "=", value));
    return listed(std::move(items), most_items);
}

std::string counts_cell(const Model& model, const Scene& scene) {
    std::vector<std::string> items;
    for (const auto [state, count] : scene.counts) items.push_back(fmt::format("{}: {}", spell(model, state), count));
    return listed(std::move(items), most_items);
}

std::string signal_of(const Model& model, const Rule& rule) {
    return rule.as_written().is_broadcast() ? spell_action(model, rule) : "";
}

bool is_meeting(const Rule& rule) {
    return std::ranges::any_of(rule.as_written().partners, [](const Move& move) { return move.from.has_value(); });
}

}  // namespace recount::report
