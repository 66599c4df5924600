#include <fmt/core.h>

#include <ranges>
#include <utility>

#include "encodings/lemmas.hpp"
#include "encodings/terms.hpp"

namespace recount::smt {

std::optional<std::map<std::uint32_t, Count>> DisjointnessProver::common_point(const std::vector<Literal>& literals) {
    Group group;
    for (std::size_t i = 0; i < literals.size(); ++i) group.at(i) = {literals[i].region, shifts_of(literals[i])};
    point_.clear();
    return disjoint(group) ? std::nullopt : std::optional(point_);
}

std::uint32_t DisjointnessProver::shifts_of(const Literal& literal) {
    std::map<std::uint32_t, std::uint32_t> amounts;
    for (const Variable variable : literal.plus) ++amounts[diagrams_.level(variable)];
    std::uint32_t list = 0;
    for (const auto& [level, amount] : std::views::reverse(amounts)) {
        const auto [entry, added] =
            shift_ids_.try_emplace({level, amount, list}, static_cast<std::uint32_t>(shifts_.size()));
        if (added) shifts_.push_back(entry->first);
        list = entry->second;
    }
    return list;
}

// Also drops the shifts of levels that a member no longer tests, so that equal claims look equal.
bool DisjointnessProver::plainly_disjoint(Group& group) const {
    for (Member& member : group) {
        if (member.region == no_point) return true;
        while (shifts_[member.shifts].level < diagrams_.level(member.region))
            member.shifts = shifts_[member.shifts].rest;
    }
    for (std::size_t i = 1; i < group.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (group[i] == Member{!group[j].region, group[j].shifts}) return true;
        }
    }
    return false;
}

DisjointnessProver::Group& DisjointnessProver::slot(const Group& group) {
    std::uint64_t hash = 0;
    for (const Member member : group) {
        hash = (hash + (std::uint64_t{member.shifts} << 32) + member.region.id) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32;
    }
    return proved_[hash & (proved_.size() - 1)];
}

bool DisjointnessProver::disjoint(Group group) {
    if (plainly_disjoint(group)) return true;
    std::uint32_t top = Diagrams::leaf_level;
    for (const Member member : group) top = std::min(top, diagrams_.level(member.region));
    if (top == Diagrams::leaf_level) return false;
    if (slot(group) == group) return true;

    std::vector<Reader> readers;
    for (std::size_t i = 0; i < group.size(); ++i) {
        const Shift shift = shifts_[group[i].shifts];
        if (diagrams_.level(group[i].region) == top)
            readers.push_back({i, shift.level == top ? Count{shift.amount} : 0});
    }
    Signature cases;
    for (Count value = 0; value != unbounded;) {
        Group below = group;
        Count next = unbounded;
        for (Reader& reader : readers) {
            const Region node = group[reader.member].region;
            while (reader.branch + 1 < diagrams_.degree(node) &&
                   diagrams_.end(node, reader.branch) - reader.shift <= value)
                ++reader.branch;
            if (reader.branch + 1 < diagrams_.degree(node))
                next = std::min(next, diagrams_.end(node, reader.branch) - reader.shift);
            below[reader.member].region = diagrams_.branch(node, reader.branch).child;
            cases.push_back(reader.branch);
        }
        if (!disjoint(below)) {
            point_[top] = value;
            return false;
        }
        value = next;
    }
    prove_lemma(group, readers, cases);

    constexpr std::size_t largest_cache = std::size_t{1} << 22;
    if (++proofs_ % 256 == 0) session_.budget().poll();
    if (2 * proofs_ > proved_.size() && proved_.size() < largest_cache) {
        session_.budget().poll(2 * proved_.size() * sizeof(Group));
        for (const Group& old : std::exchange(proved_, std::vector<Group>(2 * proved_.size()))) {
            if (old != Group{}) slot(old) = old;
        }
    }
    slot(group) = group;
    return true;
}

// `cases` lists, for one reader after another, the combinations of branches whose children were shown disjoint.
void DisjointnessProver::prove_lemma(const Group& group, const std::vector<Reader>& readers, const Signature& cases) {
    Signature signature{static_cast<Count>(readers.size())};
    signature.reserve(2 * cases.size() + 16);
    for (const Reader& reader : readers) {
        const Region node = group[reader.member].region;
        signature.insert(signature.end(), {reader.shift, diagrams_.degree(node)});
        for (std::uint32_t i = 1; i < diagrams_.degree(node); ++i) signature.push_back(diagrams_.branch(node, i).from);
    }
    signature.insert(signature.end(), cases.begin(), cases.end());
    if (lemmas_.contains(signature)) return;

    z3::context& context = session_.context();
    const z3::expr count = context.int_const("n");
    z3::expr_vector parts(context);
    parts.push_back(count >= 0);
    std::vector<std::vector<z3::expr>> children;
    for (const Reader& reader : readers) {
        const Region node = group[reader.member].region;
        const z3::expr tested = reader.shift == 0 ? count : count + context.int_val(reader.shift);
        std::vector<z3::expr>& own = children.emplace_back();
        for (std::uint32_t i = 0; i < diagrams_.degree(node); ++i) {
            own.push_back(context.bool_const(fmt::format("node{}_child{}", children.size(), i).c_str()));
            const z3::expr reached = tested >= context.int_val(diagrams_.branch(node, i).from);
            const bool last = i + 1 == diagrams_.degree(node);
            parts.push_back(z3::implies(
                last ? reached : reached && !(tested >= context.int_val(diagrams_.end(node, i))), own.back()));
        }
    }
    for (std::size_t first = 0; first < cases.size(); first += readers.size()) {
        z3::expr_vector together(context);
        for (std::size_t i = 0; i < readers.size(); ++i)
            together.push_back(children[i][static_cast<std::size_t>(cases[first + i])]);
        parts.push_back(!all(together));
    }
    session_.prove("nodes with these intervals share no point if these of their children share none", all(parts));
    lemmas_.insert(std::move(signature));
}

}  // namespace recount::smt
