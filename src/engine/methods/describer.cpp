#include "engine/methods/describer.hpp"

#include "engine/diagrams/members.hpp"
#include "engine/evidence/certify.hpp"
#include "engine/methods/diagram_search.hpp"
#include "engine/methods/phase.hpp"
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

struct Describer::State {
    const Model& model;
    SetPtr set;
    Progress* progress;
    Statistics statistics;
    std::unique_ptr<Workspace> workspace;
    const Evaluation* evaluation = nullptr;
    Count ceiling = unbounded;

    [[nodiscard]] CountingSet value() const { return evaluation->value & evaluation->region; }
};

Describer::Describer(const Model& model, SetPtr set, Progress* progress)
    : state_(std::make_unique<State>(State{model, std::move(set), progress, {}, {}})) {}
Describer::~Describer() = default;

const Statistics& Describer::statistics() const {
    if (state_->workspace) state_->workspace->add_to(state_->statistics);
    return state_->statistics;
}

SetDescription Describer::describe(std::size_t most_cubes, const Budget& budget) {
    State& state = *state_;
    state.workspace =
        std::make_unique<Workspace>(state.model, variable_order(state.model, {state.set}), budget, state.progress);
    state.evaluation = in_phase("fixed points", state.progress, state.statistics, [&] {
        state.ceiling = ceiling_for(state.model, *state.set, {state.set});
        const Scope scope = SetEvaluator::island(state.workspace->layout().of_size({0, state.ceiling}));
        const Evaluation& evaluation = state.workspace->evaluator().evaluate(*state.set, scope);
        if (!evaluation.exact) throw sets::NotCounting();
        return &evaluation;
    });
    return in_phase("description", state.progress, state.statistics, [&] {
        const Layout& layout = state.workspace->layout();
        const CountingSet value = state.value();
        CubeCover cover = large_cubes(layout, value, most_cubes);
        SetDescription description{sizes_of(layout, value), {}, std::move(cover.cubes), cover.truncated};
        if (is_finite(description.sizes)) description.count = count_members(value, layout.dimensions());
        state.statistics.method = "forward";
        return description;
    });
}

Evidence Describer::certify(const Budget& budget) {
    State& state = *state_;
    state.workspace->set_budget(budget);
    return in_phase("certificate", state.progress, state.statistics, [&] {
        const Layout& layout = state.workspace->layout();
        const CountingSet value = state.value();
        Certifier certifier(*state.workspace, state.ceiling);
        certifier.exclude(*state.evaluation, state.evaluation->region - value);
        certifier.include(*state.evaluation, value);
        const NodeId node = certifier.node_of(value);
        Evidence evidence = certifier.finish();
        evidence.value = node;
        evidence.samples = size_samples(layout, value);
        return evidence;
    });
}

Evidence diagram_of(const Model& model, const SetPtr& set, const Budget& budget) {
    Workspace workspace(model, variable_order(model, {set}), budget);
    Statistics unused;
    return in_phase("diagram", nullptr, unused, [&] {
        Certifier certifier(workspace, unbounded);
        const NodeId node = certifier.node_of(workspace.evaluator().evaluate(*set).value);
        Evidence tables = certifier.finish();
        tables.value = node;
        return tables;
    });
}

SetPtr computed_predicate(const Model& model, const Budget& budget) {
    const ProtocolSets protocol = protocol_sets(model);
    Workspace workspace(model, variable_order(model, {protocol.inputs}), budget);
    Statistics unused;
    return in_phase("predicate", nullptr, unused, [&] {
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
    });
}

}  // namespace recount::engine
