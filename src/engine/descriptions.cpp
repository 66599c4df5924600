#include "engine/descriptions.hpp"

#include "engine/diagrams/members.hpp"
#include "engine/evidence/certify.hpp"
#include "engine/order/order.hpp"
#include "model/builtin_sets.hpp"

namespace recount::engine {
namespace {

SetPtr as_conditions(const Model& model, const Cube& cube) {
    std::map<StateId, Interval> ranges;
    for (const StateId input : model.protocol.value().inputs) ranges[input] = {};
    for (const Bound& bound : cube.bounds) ranges[bound.state] = bound.range;
    std::vector<SetPtr> conditions;
    for (const auto& [state, range] : ranges) {
        if (range != any_count) conditions.push_back(count_in(state, range));
    }
    return all_of(std::move(conditions));
}

}  // namespace

Evidence diagram_of(const Model& model, const SetPtr& set, const Budget& budget) {
    Workspace workspace(model, variable_order(model, {set}, budget), budget);
    NodeCopier copier(workspace.layout());
    copier.evidence.value = copier.node_of(workspace.evaluator().evaluate(*set).value);
    return std::move(copier.evidence);
}

SetPtr computed_predicate(const Model& model, const Budget& budget) {
    const ProtocolSets protocol = protocol_sets(model);
    Workspace workspace(model, variable_order(model, {protocol.inputs}, budget), budget);
    SetEvaluator& evaluator = workspace.evaluator();
    const CountingSet& accepted = evaluator.evaluate(*protocol.settling[1]).value;
    const CountingSet& inputs = evaluator.evaluate(*protocol.inputs).value;
    const CountingSet any_size = workspace.layout().set_of(*input_cube(model)->as<Cube>());
    const std::vector<Cube> exact = large_cubes(workspace.layout(), accepted, 0).cubes;
    const std::vector<Cube> widened = large_cubes(workspace.layout(), accepted | (any_size - inputs), 0).cubes;
    const bool simpler = widened.size() < exact.size() || accepted == inputs;
    std::vector<SetPtr> alternatives;
    for (const Cube& cube : simpler ? widened : exact) alternatives.push_back(as_conditions(model, cube));
    return any_of(std::move(alternatives));
}

}  // namespace recount::engine
