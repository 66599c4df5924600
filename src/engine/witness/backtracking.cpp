#include "engine/witness/backtracking.hpp"

#include <algorithm>

namespace recount::engine {
namespace {

/// Replaces `point` by a member of `before` that the shifts map to it. There must be one.
void shift_back(const std::vector<sets::Shift>& shifts, const CountingSet& before, sets::Point& point) {
    for (const sets::Shift& shift : shifts) point[shift.level] -= shift.delta;
    if (std::ranges::none_of(shifts, [](const sets::Shift& shift) { return shift.becomes.has_value(); })) return;
    std::vector<std::pair<Level, sets::Range>> ranges;
    for (const Count value : point) ranges.emplace_back(ranges.size(), sets::Range{value, value});
    for (const sets::Shift& shift : shifts) {
        if (shift.becomes) ranges[shift.level].second = shift.needs;
    }
    sets::Store& store = before.store();
    const CountingSet candidates = before & sets::box(store, ranges);
    if (candidates.empty()) throw Refuted("a step of the witness cannot be taken back");
    sets::Ref node = candidates.ref();
    for (Level level = 0; level < point.size(); ++level) {
        const sets::Branches edges(store, node, level);
        const std::uint32_t i = edges.child(0) == sets::nothing ? 1 : 0;
        point[level] = edges.low(i);
        node = edges.child(i);
    }
}

std::vector<const Instruction*> instructions_of(const Event& event) {
    std::vector<const Instruction*> all;
    for (const Program* part : {&event.before, event.hearing ? &event.hearing->program : nullptr, &event.after}) {
        for (std::size_t i = 0; part != nullptr && i < part->instructions().size(); ++i)
            all.push_back(&part->instructions()[i]);
    }
    return all;
}

}  // namespace

// The instructions are undone last first. A move is undone by the fewest agents that lead back into the set before it:
// the guard allowed some number of moves into the point, so it also allows any shorter suffix of them.
Step step_back(const Model& model, const Event& event, const CountingSet& before, sets::Point& point) {
    const std::vector<const Instruction*> instructions = instructions_of(event);
    std::vector<CountingSet> stages{before};
    for (const Instruction* instruction : instructions) stages.push_back((*instruction)(stages.back()));
    std::vector<Count> moved(instructions.size());
    for (std::size_t i = instructions.size(); i-- > 0;) {
        const Instruction& instruction = *instructions[i];
        if (instruction.kind == Instruction::Kind::translate) shift_back(instruction.shifts(), stages[i], point);
        if (instruction.kind != Instruction::Kind::move) continue;
        const sets::Range back = moves_into(stages[i], point, instruction.route.to, instruction.route.from,
                                            {0, point[instruction.route.to]});
        if (back.empty()) throw Refuted("a step of the witness cannot be taken back");
        moved[i] = back.low;
        point[instruction.route.to] -= moved[i];
        point[instruction.route.from] += moved[i];
    }
    for (Level shadow = 1; shadow < point.size(); shadow += 2) point[shadow] = 0;
    return step_of(model, event, moved);
}

Step step_of(const Model& model, const Event& event, const std::vector<Count>& moved) {
    Step step{event.kind.rule, 1, {}};
    const auto hear = [&](RuleId id, Count count) {
        step.receivers.push_back({model.rules[id].from, model.rules[id].to, count});
    };
    if (event.kind.form == StepKind::Form::heard_once) {
        hear(event.kind.reception, std::ranges::max(moved));
    } else if (event.transfer) {
        step.times = std::ranges::max(moved);
    }
    const std::vector<const Instruction*> instructions = instructions_of(event);
    for (std::size_t i = 0; i < instructions.size(); ++i) {
        if (moved[i] > 0 && instructions[i]->reception) hear(*instructions[i]->reception, moved[i]);
    }
    std::ranges::sort(step.receivers);
    return step;
}

}  // namespace recount::engine
