#include "model/evidence.hpp"

#include <cassert>

namespace recount {
namespace {

SetPtr edge_condition(const Model& model, Coordinate tested, Interval range) {
    if (!tested.shared) return count_in(StateId{tested.id}, range);
    ValueIn test{VariableId{tested.id}, {}};
    for (Count value = range.low; value <= range.high && value < model.domain(test.variable).size; ++value) {
        test.values.push_back(static_cast<ValueId>(value));
    }
    return test.values.empty() ? constant_set(false) : make_set(std::move(test));
}

}  // namespace

SetId Evidence::add(SetPtr set) {
    sets.push_back(std::move(set));
    return static_cast<SetId>(sets.size() - 1);
}

void Evidence::add_samples(const std::vector<Cube>& cubes) {
    for (const Cube& cube : cubes) samples.push_back(add(make_set(cube)));
}

std::vector<Cube> Evidence::sample_cubes() const {
    std::vector<Cube> cubes;
    for (const SetId sample : samples) cubes.push_back(std::get<Cube>(sets.at(sample)->form));
    return cubes;
}

std::vector<SetPtr> node_sets(const Model& model, const Evidence& evidence) {
    std::vector<SetPtr> sets{constant_set(false), constant_set(true)};
    for (const auto& [level, edges] : evidence.nodes) {
        std::vector<SetPtr> cases;
        for (std::size_t i = 0; i < edges.size(); ++i) {
            if (edges[i].child == 0) continue;
            const Interval range{edges[i].from, i + 1 < edges.size() ? edges[i + 1].from - 1 : unbounded};
            const SetPtr here = edge_condition(model, evidence.levels.at(level), range);
            cases.push_back(edges[i].child == 1 ? here : all_of({here, sets.at(edges[i].child)}));
        }
        sets.push_back(make_set(Named{"node" + std::to_string(sets.size()), any_of(std::move(cases)), true}));
    }
    return sets;
}

std::vector<SetPtr> linear_conditions(const ReachInvariant& invariant, const std::vector<SetPtr>& nodes) {
    std::vector<SetPtr> conditions;
    for (const auto& [set, inequality] : invariant.inequalities)
        conditions.push_back(linear_condition(inequality.terms, {inequality.value, unbounded}));
    for (const ReachInvariant::Case& each : invariant.cases) {
        for (const auto& [terms, value] : each.equations)
            conditions.push_back(any_of({negation(nodes.at(each.where)), linear_condition(terms, {value, value})}));
    }
    return conditions;
}

// An upper bound of post*(source) is inductive, and so is the complement of one of pre*(target).
Evidence as_linear_invariant(const Model& model, const Evidence& bounds) {
    assert(!bounds.linear_invariant && !bounds.state_equation);
    const std::vector<SetPtr> nodes = node_sets(model, bounds);
    std::vector<SetPtr> uppers;
    for (const ClosureEvidence& closure : bounds.closures) {
        for (const NodeId upper : closure.upper) uppers.push_back(nodes.at(upper));
    }
    std::vector<SetPtr> parts{bounds.direction == Direction::forward ? all_of(uppers) : negation(all_of(uppers))};
    if (const auto& invariant = bounds.invariant) {
        parts.push_back(nodes.at(invariant->set));
        std::ranges::copy(linear_conditions(*invariant, nodes), std::back_inserter(parts));
    }
    for (const Sum& sum : bounds.conserved) parts.push_back(make_set(sum));
    Evidence evidence;
    evidence.linear_invariant = evidence.add(all_of(std::move(parts)));
    return evidence;
}

}  // namespace recount
