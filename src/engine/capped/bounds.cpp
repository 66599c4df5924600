// An upper bound of a closure is a least fixed point on capped sets, from an upper bound of its operand. A lower bound
// is found by descent, from a lower bound of the operand. A complement swaps the two.

#include "engine/capped/bounds.hpp"

#include <set>

namespace recount::engine {
namespace {

SetPtr start_under(const SetPtr& set, bool anywhere, std::set<const SetExpr*>& seen) {
    if (!set->has_closure || !seen.insert(set.get()).second) return nullptr;
    const Closure* closure = as_post_star(*set);
    if (closure != nullptr && !closure->operand->has_closure) return closure->operand;
    const auto* junction = unnamed(*set).as<Junction>();
    if (!anywhere && closure == nullptr && (junction == nullptr || !junction->intersection)) return nullptr;
    for (const SetPtr& operand : operands(unnamed(*set))) {
        if (SetPtr start = start_under(operand, anywhere, seen)) return start;
    }
    const auto* parts = closure != nullptr ? unnamed(*closure->operand).as<Junction>() : nullptr;
    if (parts == nullptr || !parts->intersection) return nullptr;
    const auto plain = std::ranges::find(parts->operands, false, &SetExpr::has_closure);
    return plain == parts->operands.end() ? nullptr : *plain;
}

}  // namespace

SetPtr start_of(const SetPtr& set) {
    for (const bool anywhere : {false, true}) {
        std::set<const SetExpr*> seen;
        if (SetPtr start = start_under(set, anywhere, seen)) return start;
    }
    return nullptr;
}

CappedBounds::CappedBounds(Workspace& workspace, sets::Caps caps, SetPtr start, const std::optional<Samples>& samples,
                           bool thorough)
    : layout_(workspace.layout()),
      conditions_(workspace.evaluator().conditions()),
      caps_(std::move(caps)),
      start_(std::move(start)) {
    if (start_) reach.emplace(workspace, caps_, start_, *samples, thorough);
}

void CappedBounds::restart(int depth) {
    depth_ = depth;
    known_.clear();
}

bool CappedBounds::is_reached(const SetExpr& set) const {
    if (!start_ || &unnamed(set) == &unnamed(*start_)) return start_ != nullptr;
    if (!set.has_closure) return false;
    if (const Closure* closure = as_post_star(set)) return is_reached(*closure->operand);
    const auto* junction = unnamed(set).as<Junction>();
    return junction != nullptr && junction->intersection &&
           std::ranges::any_of(junction->operands, [&](const SetPtr& part) { return is_reached(*part); });
}

CountingSet CappedBounds::upper(const SetExpr& set) { return bound(set, true, is_reached(set), area(is_reached(set))); }

// A relative lower bound may hold configurations that are never reached. The result does not: it lies in the lower
// bound of the start, or of a post*, and those are never relative.
CountingSet CappedBounds::lower(const SetExpr& set) {
    return bound(set, false, is_reached(set), area(is_reached(set)));
}

CountingSet CappedBounds::bound(const SetExpr& set, bool upper, bool relative, const CountingSet& care) {
    // Z3 uses the invariant only through a post* that has it as a bound. So such a post* is never skipped.
    if (care.empty() && !(upper && is_reached(set))) return care;
    if (!set.has_closure) return conditions_.bound(set, upper, care);
    if (const auto* closure = set.as<Closure>()) {
        if (closure->direction == Direction::forward) relative = upper && is_reached(set);
        return care & (upper ? closure_above(set, relative) : closure_below(set, relative, care));
    }
    if (const auto* form = set.as<Not>()) return care - bound(*form->operand, !upper, relative, care);
    const auto* junction = set.as<Junction>();
    if (junction == nullptr) return bound(unnamed(set), upper, relative, care);
    // A descent stops as soon as it has what the other operands leave open, so those come first.
    std::vector<SetPtr> parts = junction->operands;
    std::ranges::stable_sort(parts, {}, [&](const SetPtr& part) {
        return !part->has_closure ? 0 : (unnamed(*part).as<Closure>() != nullptr) == upper ? 1 : 2;
    });
    CountingSet open = care;
    for (const SetPtr& part : parts) {
        const CountingSet inside = bound(*part, upper, relative, open);
        open = junction->intersection ? inside : open - inside;
    }
    return junction->intersection ? open : care - open;
}

CappedBounds::Known& CappedBounds::known_of(const SetExpr& closure, bool relative) {
    const auto found = std::ranges::find_if(
        known_, [&](const Known& known) { return known.closure == &closure && known.relative == relative; });
    return found != known_.end() ? *found : known_.emplace_back(Known{&closure, relative});
}

CountingSet CappedBounds::closure_above(const SetExpr& set, bool relative) {
    Known& known = known_of(set, relative);
    if (known.upper) return *known.upper;
    const auto& [direction, operand, within] = std::get<Closure>(set.form);
    CountingSet closed = area(relative);
    if (direction == Direction::backward || operand != start_ || within) {
        const CountingSet allowed = within ? bound(*within, true, relative, closed) : closed;
        closed = capped_closure(conditions_, caps_, direction, bound(*operand, true, relative, allowed), allowed);
    }
    return known.upper.emplace(closed);
}

// A step out of the invariant is never really taken, so it may count as a step into the operand.
CountingSet CappedBounds::closure_below(const SetExpr& set, bool relative, const CountingSet& wanted) {
    Known& known = known_of(set, relative);
    const auto& [direction, operand, within] = std::get<Closure>(set.form);
    if (!known.lower) {
        const CountingSet most = direction == Direction::forward ? closure_above(set, is_reached(set)) : area(relative);
        const CountingSet confined = within ? bound(*within, false, relative, most) : most;
        const CountingSet from = bound(*operand, false, relative, confined) | ~area(relative);
        known.lower = Known::Lower{{from, from}, confined};
    }
    DescentProof& proof = known.lower->proof;
    if (is_subset(wanted, proof.to)) return proof.to;
    const CountingSet allowed =
        capped_closure(conditions_, caps_, direction, proof.from & area(relative), known.lower->confined_to);
    if (depth_ == assume_descents) return proof.to = proof.from | allowed;
    descend(conditions_, {conditions_, allowed, direction, true}, caps_, {allowed, wanted, depth_}, proof);
    return proof.to;
}

void CappedBounds::add_evidence(NodeCopier& copier) const {
    if (reach) copier.evidence.invariant = reach->copied(copier);
    for (const auto& [closure, relative, upper, lower] : known_) {
        ClosureEvidence bounds{.closure = copier.evidence.refer_to(*closure), .relative = relative};
        if (upper) bounds.upper.push_back(copier.node_of(*upper));
        if (lower) bounds.lower.push_back(lower->proof.copied(copier));
        copier.evidence.closures.push_back(std::move(bounds));
    }
}

}  // namespace recount::engine
