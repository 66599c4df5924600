// An upper bound is the closure itself. A lower bound is the log of computing it once more, so a verdict that needs
// none pays nothing for it.

#include "engine/evidence/certify.hpp"

#include <algorithm>

#include "engine/diagrams/members.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

Certifier::Certifier(Workspace& workspace, Count ceiling)
    : layout_(workspace.layout()), evaluator_(workspace.evaluator()), ceiling_(ceiling), copier_(layout_) {}

Evidence Certifier::finish() {
    const CountingSet scope = evaluator_.guard_scope() | linear_scope_;
    if (!scope.empty()) copier_.evidence.linear_scope = node_of(scope);
    return std::move(copier_.evidence);
}

ClosureEvidence& Certifier::evidence_for(const SetExpr& closure) {
    Evidence& evidence = copier_.evidence;
    const auto known = std::ranges::find_if(
        evidence.closures, [&](const ClosureEvidence& each) { return evidence.sets[each.closure].get() == &closure; });
    if (known != evidence.closures.end()) return *known;
    return evidence.closures.emplace_back(ClosureEvidence{evidence.refer_to(closure)});
}

void Certifier::exclude(const Evaluation& evaluation, const CountingSet& set) {
    if (ceiling_ != unbounded && ceiling_ >= 0) bound_sizes(evaluation);
    require(evaluation, set, false);
}

// No size above the ceiling was computed. A closure that has no such size gets "size <= ceiling" as an upper bound.
void Certifier::bound_sizes(const Evaluation& evaluation) {
    if (!evaluation.expr->has_closure || !sized_.insert(evaluation.expr).second) return;
    for (const Evaluation* operand : evaluation.operands) bound_sizes(*operand);
    if (evaluation.expr->as<Closure>() != nullptr && most_agents(layout_.model(), *evaluation.expr) <= ceiling_) {
        bound_above(*evaluation.expr, layout_.of_size({0, ceiling_}));
    }
}

void Certifier::require(const Evaluation& evaluation, const CountingSet& set, bool inside) {
    const SetExpr& expr = *evaluation.expr;
    if (!expr.has_closure || set.empty() || !required_.emplace(&evaluation, set.ref(), inside).second) return;
    held_.push_back(set);
    if (expr.as<Closure>() == nullptr) {
        require_of_operands(evaluation, set, inside);
    } else if (inside) {
        bound_below(evaluation, set);
    } else if (bounded_above_.insert(&evaluation).second) {
        bound_above(expr, evaluation.closed_value());
        const CountingSet missed = ~evaluation.closed_value();
        if (evaluation.within == nullptr) return exclude(*evaluation.operands.front(), missed);
        if (evaluation.within->expr->has_linear && !is_conservative(layout_.model()))
            linear_scope_ = linear_scope_ | evaluation.region;
        exclude(*evaluation.operands.front(), missed & evaluation.within->value);
        exclude(*evaluation.within, evaluation.region - evaluation.within->value);
    }
}

void Certifier::require_of_operands(const Evaluation& evaluation, const CountingSet& set, bool inside) {
    const auto* junction = evaluation.expr->as<Junction>();
    const bool operand_inside = inside != (evaluation.expr->as<Not>() != nullptr);
    // To be inside an intersection or outside a union, all operands must agree. Otherwise each takes what it can show.
    const bool every = junction == nullptr || junction->intersection == inside;
    CountingSet open = set;
    for (const Evaluation* operand : evaluation.operands) {
        const CountingSet asked = (every ? set : open) & operand->region;
        const CountingSet part = !operand->exact  ? asked
                                 : operand_inside ? asked & operand->value
                                                  : asked - operand->value;
        require(*operand, part, operand_inside);
        if (operand->exact) open = open - part;
    }
}

void Certifier::bound_above(const SetExpr& closure, const CountingSet& closed) {
    const NodeId node = node_of(closed);
    evidence_for(closure).upper.push_back(node);
}

void Certifier::bound_below(const Evaluation& evaluation, const CountingSet& set) {
    CountingSet& shown = shown_inside_.try_emplace(&evaluation, layout_.constant(false)).first->second;
    const CountingSet wanted = set - shown;
    if (wanted.empty()) return;
    ClosureProblem closing = evaluation.closing.value();
    const bool forward = closing.direction == Direction::forward;

    // Runs keep their size, so one small size needs only that slice of the operand.
    const Sizes sizes = sizes_of(layout_, wanted);
    if (sizes.back().high == sizes.front().low && sizes.back().high <= tuning::sliced_size &&
        is_conservative(layout_.model())) {
        const CountingSet slice = layout_.of_size(sizes.front());
        closing.start = forward ? closing.start & slice : closing.start | ~slice;
        if (!forward) closing.region = closing.region & slice;
    }
    // Between the ends of a free move that takes several rules, a run might leave the set that it is confined to.
    const bool confined = evaluation.within != nullptr;
    Log log;
    const CountingSet reached =
        is_subset(wanted, closing.start) ? closing.start : evaluator_.logged(closing, confined, log);
    shown = shown | (reached & closing.region);

    LowerBound bound{node_of(closing.start), node_of(reached), node_of(closing.region), {}};
    for (const auto& [level, closed_from, from, steps] : log) {
        Derivation derivation{node_of(from), {}, level / 2};
        for (const auto& [event, premise, grown, closed] : steps) {
            derivation.links.push_back(
                {event ? event->kind : StepKind{StepKind::Form::nothing}, premise, node_of(grown), node_of(closed)});
        }
        bound.derivations.push_back(std::move(derivation));
    }
    evidence_for(*evaluation.expr).lower.push_back(std::move(bound));
    include(*evaluation.operands.front(), closing.start & closing.region);
    if (evaluation.within != nullptr) include(*evaluation.within, reached & closing.region);
}

AnswerEvidence evidence_of_supersets(Workspace& workspace, const Subquery& subquery,
                                     const std::vector<CountingSet>& supersets) {
    Certifier certifier(workspace);
    for (const CountingSet& set : supersets) certifier.bound_above(*operands(*subquery.ends).front(), set);
    return {{certifier.finish()}};
}

}  // namespace recount::engine
