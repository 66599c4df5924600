// An event's program is run on the top level alone, symbolically. Each guard that tests that level splits it into
// cases; what is left of each instruction goes to the case's program for the levels below.

#include "engine/events/firing.hpp"

namespace recount::engine {
namespace {

using sets::Shift;

class CaseSplitter {
public:
    CaseSplitter(const Event& event, Level top) : top_(top) {
        sets::Store& store = event.before.store();
        cases.push_back(
            {{}, {top}, {event.kind, event.direction, Program(store), event.hearing, Program(store), event.transfer}});
    }

    void run(const Program& program, Program Event::*part) {
        for (const Instruction& instruction : program.instructions()) {
            std::vector<Firing> earlier = std::exchange(cases, {});
            for (Firing& firing : earlier) {
                instruction.kind == Instruction::Kind::translate ? translate(std::move(firing), instruction, part)
                                                                 : split(firing, instruction, part);
            }
        }
    }

    std::vector<Firing> cases;

private:
    void keep(Firing firing, const Shift& at_top, Program Event::*part) {
        const std::optional<Shift> both = composed(firing.top, at_top);
        if (!both || (firing.below.*part).blocked()) return;
        firing.top = *both;
        cases.push_back(std::move(firing));
    }

    void translate(Firing firing, const Instruction& instruction, Program Event::*part) {
        std::vector<Shift> shifts = instruction.shifts();
        const Shift at_top = shifts.front().level == top_ ? shifts.front() : Shift{top_};
        std::erase_if(shifts, [&](const Shift& shift) { return shift.level == top_; });
        (firing.below.*part).translate(std::move(shifts));
        keep(std::move(firing), at_top, part);
    }

    void split(const Firing& firing, const Instruction& instruction, Program Event::*part) {
        sets::Store& store = instruction.guard.store();
        const sets::Branches edges(store, instruction.guard.ref(), top_);
        for (std::uint32_t i = 0; i < edges.size(); ++i) {
            if (edges.child(i) == sets::nothing) continue;
            Instruction lower = instruction;
            lower.guard = {store, edges.child(i)};
            Firing copy = firing;
            (copy.below.*part).add(lower);
            keep(std::move(copy), {top_, edges.range(i)}, part);
        }
    }

    Level top_;
};

Firing::Shape shape_of(const Shift& top) {
    if (top.becomes) return Firing::Shape::jumps;
    if (top.delta == 0) return Firing::Shape::watches;
    return top.delta == 1 ? Firing::Shape::fills : top.delta == -1 ? Firing::Shape::drains : Firing::Shape::tangled;
}

}  // namespace

std::vector<Firing> firings_of(const Event& event, Level top, bool monotone) {
    const Firing whole{Firing::Shape::tangled, {top}, event};
    if (event.hearing && event.hearing->levels.front() == top) return {whole};
    const std::optional<Transfer>& transfer = event.transfer;
    const bool swept = transfer && (transfer->from == top || transfer->to == top);
    Program once(event.before.store());
    if (swept) {
        if (!is_shadow(transfer->from)) once.translate({{transfer->from, {1}, -1}});
        once.filter(transfer->guard);
        if (!is_shadow(transfer->to)) once.translate({{transfer->to, {}, 1}});
    }
    CaseSplitter splitter(event, top);
    splitter.run(swept ? once : event.before, &Event::before);
    splitter.run(event.after, &Event::after);
    for (Firing& firing : splitter.cases) {
        firing.shape = shape_of(firing.top);
        if (firing.shape == Firing::Shape::tangled) return {whole};
        if (!swept) continue;
        const sets::Branches guards(once.store(), transfer->guard.ref(), top);
        const CountingSet guard(once.store(),
                                guards.child(guards.find(firing.top.needs.low - (transfer->from == top ? 1 : 0))));
        if (transfer->from == top) firing.endless = for_all_larger(guard, transfer->to);
        // If one more agent never disables a step, { x : x + e in Y } is closed when Y is.
        firing.keeps_closed = monotone && transfer->to == top && guard.full();
    }
    return std::move(splitter.cases);
}

}  // namespace recount::engine
