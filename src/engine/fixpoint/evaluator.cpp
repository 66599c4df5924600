// In `A & pre*(B)` only the part of pre*(B) that A can reach matters. If no step leaves a region, then pre*(B |
// !region) = pre*(B) | !region. Enlarging the start thus confines saturation to the region.

#include "engine/fixpoint/evaluator.hpp"

#include <algorithm>

#include "engine/diagrams/members.hpp"
#include "engine/fixpoint/invariant.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/mentions.hpp"

namespace recount::engine {

SetEvaluator::SetEvaluator(const Layout& layout)
    : layout_(layout),
      conditions_(layout),
      monotone_(is_monotone(layout.model()) &&
                std::ranges::count(layout.model().rules, Signal::reliable, &Rule::signal) == 0) {
    std::vector<SetPtr> linear_guards;
    for (const Rule& rule : layout.model().rules) {
        if (rule.guard && rule.guard->has_linear) linear_guards.push_back(rule.guard);
    }
    for (const auto [shared, id] : mentioned_in(all_of(std::move(linear_guards)))) {
        if (!shared) compared_.insert(StateId{id});
    }
}

const Evaluation& SetEvaluator::evaluate(const SetExpr& expr, const Scope& scope) {
    const std::tuple key{&expr, scope.region.ref(), scope.isolated.ref(), scope.relaxed};
    if (const auto known = known_.find(key); known != known_.end()) return *known->second;
    layout_.store().spend(1);
    results_.emplace_back(compute(expr, scope), scope);
    return *(known_[key] = &results_.back().first);
}

const Evaluation& SetEvaluator::evaluate(const SetExpr& expr) {
    const Evaluation& evaluation = evaluate(expr, of_isolated(layout_.constant(true)));
    if (!evaluation.exact) throw sets::NotCounting();
    return evaluation;
}

Evaluation SetEvaluator::compute(const SetExpr& expr, const Scope& scope) {
    if (!expr.has_closure) {
        try {
            return {&expr, conditions_.value(expr, scope.region), scope.region, {}};
        } catch (const sets::NotCounting&) {
            if (operands(expr).empty()) return {&expr, layout_.constant(true), scope.region, {}, false};
        }
    }
    if (const auto* form = expr.as<Junction>()) return junction(expr, *form, scope);
    if (const auto* form = expr.as<Closure>()) return closure(expr, *form, scope);
    const Evaluation& inner = evaluate(*operands(expr).front(), scope);
    const CountingSet value = expr.as<Not>() == nullptr ? inner.value
                              : inner.exact             ? ~inner.value
                                                        : layout_.constant(true);
    return {&expr, value, scope.region, {&inner}, inner.exact};
}

Evaluation SetEvaluator::junction(const SetExpr& expr, const Junction& form, Scope scope) {
    std::vector<SetPtr> parts = form.operands;
    std::ranges::stable_sort(parts, {}, [](const SetPtr& part) {
        return as_post_star(*part) != nullptr ? 0 : part->has_closure ? 3 : part->has_linear ? 2 : 1;
    });
    Evaluation result{&expr, layout_.constant(form.intersection), scope.region, {}};
    std::vector<CountingSet> values;
    bool narrowed = !form.intersection;
    for (const SetPtr& part : parts) {
        const Closure* first = as_post_star(*parts.front());
        if (!narrowed && !values.empty() && (part->has_closure || first != nullptr)) {
            narrowed = true;
            const CountingSet so_far = combined(layout_, values, true) & scope.region;
            // A confined post* is not closed, but the relaxed one is, and is known by now.
            scope.region =
                scope.region & (first == nullptr ? cheap_invariant(layout_, so_far)
                                : first->within  ? evaluate(*parts.front(), {scope.region, scope.isolated, true}).value
                                                 : so_far);
        }
        // Relaxing applies only to the subquery's own closure, which is the only one that is confined.
        const bool confined = unnamed(*part).as<Closure>() != nullptr && unnamed(*part).as<Closure>()->within;
        result.operands.push_back(&evaluate(*part, {scope.region, scope.isolated, scope.relaxed && confined}));
        values.push_back(result.operands.back()->value);
        result.exact = result.exact && result.operands.back()->exact;
    }
    result.value = combined(layout_, values, form.intersection);
    return result;
}

Evaluation SetEvaluator::closure(const SetExpr& expr, const Closure& form, const Scope& scope) {
    const bool forward = form.direction == Direction::forward;
    const Scope inner = forward ? of_isolated(scope.isolated) : Scope{scope.region, scope.isolated};
    const CountingSet all = layout_.constant(true);
    Evaluation result{&expr, all, inner.region, {&evaluate(*form.operand, inner)}};
    if (form.within && !scope.relaxed) result.within = &evaluate(*form.within, inner);
    if (!result.operands.front()->exact || (result.within != nullptr && !result.within->exact))
        throw sets::NotCounting();

    const CountingSet allowed = result.within != nullptr ? result.within->value : all;
    const CountingSet start = result.operands.front()->value & allowed;
    ClosureProblem closing{form.direction, forward ? start & inner.region : start | ~inner.region, allowed,
                           forward ? all : inner.region};
    // A linear guard has a diagram only where its counts are bounded. Going forward, those bounds are guessed.
    result.value = closing.extent();
    do {
        if (!compared_.empty()) closing.guards.set = box_for_guards(result.value, forward ? 2 : 1);
        result.value = closed(closing);
    } while (forward && closing.guards.set && !is_subset(result.value, *closing.guards.set));
    if (closing.guards.set) guard_scope_ = guard_scope_ | *closing.guards.set;
    result.closing = std::move(closing);
    largest_closure_ = std::max(largest_closure_, nodes_of(result.value).size());
    return result;
}

// Closures under the same rules often share most of their nodes, and then share the work too.
CountingSet SetEvaluator::closed(const ClosureProblem& closing) {
    const std::vector<RuleId> rules = live_rules(layout_, closing.extent());
    const FixedPoint::Settings settings = settings_for(closing);
    if (closing.guards.set) held_.push_back(*closing.guards.set);
    const std::tuple key{closing.direction, rules, closing.within.ref(),
                         closing.guards.set.value_or(closing.within).ref(), settings.finite};
    if (!fixed_points_.contains(key)) {
        fixed_points_.try_emplace(
            key, layout_, compile(conditions_, rules, closing.direction, closing.within, closing.guards), settings);
    }
    return fixed_points_.at(key)(closing.start);
}

CountingSet SetEvaluator::box_for_guards(const CountingSet& set, Count room) const {
    if (set.empty()) return set;
    const Box hull = layout_.hull(set);
    std::vector<std::pair<Level, sets::Range>> ranges;
    for (const StateId state : compared_)
        ranges.emplace_back(layout_.level(state),
                            sets::Range{0, capped_sum(capped_product(hull.agents[state].high, room), room - 1)});
    std::ranges::sort(ranges);
    return sets::box(layout_.store(), ranges);
}

FixedPoint::Settings SetEvaluator::settings_for(const ClosureProblem& closing) const {
    return {is_finite(layout_, closing.extent()), monotone_ && closing.within.full()};
}

CountingSet SetEvaluator::logged(const ClosureProblem& closing, bool by_rules, Log& log) {
    FixedPoint::Settings settings = settings_for(closing);
    settings.by_rules = by_rules;
    settings.log = &log;
    return FixedPoint(
        layout_,
        compile(conditions_, live_rules(layout_, closing.extent()), closing.direction, closing.within, closing.guards),
        settings)(closing.start);
}

}  // namespace recount::engine
