#include "model/question.hpp"

#include "model/builtin_sets.hpp"

namespace recount {
namespace {

SetPtr without(SetPtr left, SetPtr right) { return all_of({std::move(left), negation(std::move(right))}); }

Question cutoff_question(const Model& model, const Query& query) {
    const SetPtr source = all_of({query.left, size_in(model, {1, unbounded})});
    return {Goal::sizes, {runs_between(source, negation(pre_star(query.right, query.until)), query.until)}};
}

Question protocol_question(const Model& model, const Query& query) {
    const ProtocolSets sets = protocol_sets(model);
    const auto losing = [&](SetPtr source, std::size_t output) {
        Leg leg = runs_between(std::move(source), sets.lost.at(output));
        leg.sequel = sets.open.at(1 - output);
        return leg;
    };
    if (query.kind == QueryKind::computes) {
        return {Goal::emptiness,
                {losing(without(sets.inputs, query.left), 0), losing(all_of({sets.inputs, query.left}), 1)}};
    }
    // An input is neither accepted nor rejected if it can lose both outputs. The run shows how it loses 1.
    return {Goal::emptiness, {losing(all_of({sets.inputs, pre_star(sets.lost[0])}), 1)}};
}

}  // namespace

Leg runs_between(SetPtr source, SetPtr target, std::optional<StateId> absorbing) {
    SetPtr starts = all_of({source, pre_star(target, absorbing)});
    SetPtr ends = all_of({post_star(source, absorbing), target});
    return {true, std::move(source), std::move(target), absorbing, std::move(starts), std::move(ends)};
}

Leg members_of(const SetPtr& set) { return {false, constant_set(true), set, {}, set, set}; }

Question question_of(const Model& model, const Query& query) {
    const auto& [kind, left, right, until] = query;
    switch (kind) {
        case QueryKind::reaches:
        case QueryKind::avoids:
            return {Goal::emptiness, {runs_between(left, right)}};
        case QueryKind::empty:
            return {Goal::emptiness, {members_of(left)}};
        case QueryKind::finite:
            return {Goal::finiteness, {members_of(left)}};
        case QueryKind::subset:
            return {Goal::emptiness, {members_of(without(left, right))}};
        case QueryKind::equals:
            return {Goal::emptiness, {members_of(any_of({without(left, right), without(right, left)}))}};
        case QueryKind::cutoff:
            return cutoff_question(model, query);
        default:
            return protocol_question(model, query);
    }
}

bool holds(QueryKind kind, const Answer& answer) {
    if (kind == QueryKind::finite || kind == QueryKind::cutoff) return is_finite(answer.sizes);
    return answer.empty != (kind == QueryKind::reaches);
}

Cutoff cutoff_of(const Sizes& bad_sizes) {
    if (bad_sizes.empty()) return {true, 1, bad_sizes};
    const Interval last = bad_sizes.back();
    return {last.bounded(), last.bounded() ? checked_add(last.high, 1) : last.low, bad_sizes};
}

}  // namespace recount
