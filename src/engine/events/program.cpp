#include "engine/events/program.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <unordered_map>

namespace recount::engine {

using sets::Range;
using sets::Shift;

namespace {

/// Moves of which none leaves a level that another enters. Their order does not matter, so they are all made in one
/// pass over the diagram, each where it begins; one after the other, each would walk down from the root.
class MoveBatch {
public:
    /// Returns false if the instruction cannot join.
    bool add(const Instruction& move) {
        if (move.kind != Instruction::Kind::move || !move.guard.full() || entered_.contains(move.route.from) ||
            left_.contains(move.route.to)) {
            return false;
        }
        left_.insert(move.route.from);
        entered_.insert(move.route.to);
        moves_.push_back(&move);
        return true;
    }

    CountingSet operator()(const CountingSet& set) {
        std::ranges::stable_sort(moves_, {}, top_of);
        return moved(set, 0);
    }

private:
    static Level top_of(const Instruction* move) { return std::min(move->route.from, move->route.to); }

    CountingSet moved(const CountingSet& set, std::uint32_t first) {
        if (first == moves_.size() || set.empty() || set.full()) return set;
        const std::uint64_t key = (std::uint64_t{set.ref()} << 32) + first;
        sets::Store& store = set.store();
        store.spend(2);
        if (const auto known = known_.find(key); known != known_.end()) return known->second;
        const Level level = std::min(set.level(), top_of(moves_[first]));
        std::uint32_t next = first;
        while (next < moves_.size() && top_of(moves_[next]) == level) ++next;
        const sets::Branches edges(store, set.ref(), level);
        std::vector<std::pair<sets::Value, CountingSet>> parts;
        for (std::uint32_t i = 0; i < edges.size(); ++i)
            parts.emplace_back(edges.low(i), moved({store, edges.child(i)}, next));
        CountingSet result = branch(level, parts);
        for (std::uint32_t i = first; i < next; ++i) result = (*moves_[i])(result);
        return known_.emplace(key, result).first->second;
    }

    std::vector<const Instruction*> moves_;
    std::set<Level> left_;
    std::set<Level> entered_;
    std::unordered_map<std::uint64_t, CountingSet> known_;
};

}  // namespace

CountingSet run(const std::vector<const Instruction*>& instructions, CountingSet set) {
    for (auto next = instructions.begin(); next != instructions.end() && !set.empty();) {
        MoveBatch batch;
        const auto end =
            std::find_if_not(next, instructions.end(), [&](const Instruction* each) { return batch.add(*each); });
        set = end == next ? (**next)(set) : batch(set);
        next = std::max(end, next + 1);
    }
    return set;
}

std::optional<Shift> composed(Shift first, const Shift& second) {
    if (first.becomes) {
        const Range between = *first.becomes & second.needs;
        if (between.empty()) return std::nullopt;
        first.becomes = second.becomes ? *second.becomes : between + second.delta;
    } else {
        first.needs = first.needs & (second.needs + -first.delta);
        first.delta = second.becomes ? 0 : sets::checked_sum(first.delta, second.delta);
        first.becomes = second.becomes;
    }
    return first.needs.empty() ? std::nullopt : std::optional(first);
}

Shift inverse(const Shift& shift) {
    return shift.becomes ? Shift{shift.level, *shift.becomes, 0, shift.needs}
                         : Shift{shift.level, shift.needs + shift.delta, -shift.delta};
}

std::optional<std::vector<Shift>> as_needs(const CountingSet& set) {
    std::vector<Shift> needs;
    for (sets::Ref node = set.ref(); node != sets::everything;) {
        const Level level = set.store().level(node);
        if (node == sets::nothing) return std::nullopt;
        const sets::Branches edges(set.store(), node, level);
        const std::uint32_t i = edges.child(0) == sets::nothing ? 1 : 0;
        if (edges.size() > i + 2 || (edges.size() == i + 2 && edges.child(i + 1) != sets::nothing)) return std::nullopt;
        needs.push_back({level, edges.range(i)});
        node = edges.child(i);
    }
    return needs;
}

std::vector<Level> support_of(const CountingSet& set) {
    const sets::Store& store = set.store();
    std::set<Level> levels;
    std::set<sets::Ref> seen{sets::nothing, sets::everything};
    for (std::vector<sets::Ref> open{set.ref()}; !open.empty();) {
        const sets::Ref node = open.back();
        open.pop_back();
        if (!seen.insert(node).second) continue;
        set.store().spend(store.degree(node));
        levels.insert(store.level(node));
        for (std::uint32_t i = 0; i < store.degree(node); ++i) open.push_back(store.edge(node, i).child);
    }
    return {levels.begin(), levels.end()};
}

std::vector<Shift> Instruction::shifts() const {
    std::vector<Shift> all;
    for (sets::TranslationId id = translation; id != 0; id = guard.store().head_and_tail(id).second) {
        all.push_back(guard.store().head_and_tail(id).first);
    }
    return all;
}

CountingSet Instruction::operator()(const CountingSet& set) const {
    if (kind == Kind::translate) return translate(set, translation);
    return kind == Kind::filter ? set & guard : move_while(set, guard, route);
}

void Program::translate(std::vector<Shift> shifts) {
    if (!instructions_.empty() && instructions_.back().kind == Instruction::Kind::translate) {
        const std::vector<Shift> earlier = instructions_.back().shifts();
        shifts.insert(shifts.begin(), earlier.begin(), earlier.end());
        instructions_.pop_back();
    }
    std::ranges::stable_sort(shifts, {}, &Shift::level);
    std::vector<Shift> joined;
    for (const Shift& shift : shifts) {
        if (joined.empty() || joined.back().level != shift.level) joined.push_back({shift.level});
        const std::optional<Shift> both = composed(joined.back(), shift);
        blocked_ = blocked_ || !both;
        joined.back() = both.value_or(shift);
    }
    std::erase_if(joined, [](const Shift& shift) { return shift == Shift{shift.level}; });
    if (joined.empty()) return;
    instructions_.push_back({Instruction::Kind::translate, {*store_, sets::everything}, store_->translation(joined)});
}

void Program::filter(const CountingSet& guard) {
    if (auto needs = as_needs(guard)) return translate(std::move(*needs));
    blocked_ = blocked_ || guard.empty();
    instructions_.push_back({Instruction::Kind::filter, guard});
}

void Program::move(Level from, Level to, const CountingSet& guard, std::optional<RuleId> reception) {
    instructions_.push_back({Instruction::Kind::move, guard, {}, {*store_, from, to}, reception});
}

void Program::add(const Instruction& instruction) {
    if (instruction.kind == Instruction::Kind::translate) return translate(instruction.shifts());
    instruction.kind == Instruction::Kind::filter ? filter(instruction.guard) : instructions_.push_back(instruction);
}

Program Program::reversed() const {
    Program result(*store_);
    result.blocked_ = blocked_;
    for (Instruction instruction : std::views::reverse(instructions_)) {
        std::vector<Shift> shifts = instruction.shifts();
        std::ranges::transform(shifts, shifts.begin(), inverse);
        instruction.translation = store_->translation(shifts);
        if (instruction.kind == Instruction::Kind::move)
            instruction.route = {*store_, instruction.route.to, instruction.route.from};
        result.instructions_.push_back(std::move(instruction));
    }
    return result;
}

std::vector<Level> Program::levels(bool tested) const {
    std::vector<Level> all;
    for (const Instruction& instruction : instructions_) {
        for (const Shift& shift : instruction.shifts()) {
            if (tested || shift.delta != 0 || shift.becomes) all.push_back(shift.level);
        }
        if (instruction.kind == Instruction::Kind::move)
            all.insert(all.end(), {instruction.route.from, instruction.route.to});
        if (!tested || instruction.guard.full()) continue;
        for (const Level level : support_of(instruction.guard)) all.push_back(level);
    }
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
}

CountingSet Program::operator()(CountingSet set) const {
    if (blocked_) return {*store_, sets::nothing};
    for (auto step = instructions_.begin(); step != instructions_.end() && !set.empty(); ++step) set = (*step)(set);
    return set;
}

}  // namespace recount::engine
