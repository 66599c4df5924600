#include "encodings/decide/flow/flow.hpp"

#include <fmt/format.h>

#include <cassert>
#include <deque>
#include <map>
#include <numeric>
#include <ranges>

#include "encodings/boundedness.hpp"
#include "encodings/confirm/run_proof.hpp"
#include "encodings/decide/flow/equation.hpp"
#include "encodings/decide/flow/layer_proof.hpp"
#include "encodings/decide/flow/sequencer.hpp"
#include "encodings/decide/flow/shape.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt::flows {
namespace {

constexpr const char* layer_theorem = "a rule in one of the layers is dead wherever a fair run ends up";

constexpr const char* threshold_theorem = "the state equation holds between any two moments of a run";

SetPtr sources_of(const std::vector<SubqueryShape>& shapes) {
    std::vector<SetPtr> sources;
    for (const SubqueryShape& shape : shapes) sources.push_back(shape.source);
    return any_of(std::move(sources));
}

class FlowSearch {
public:
    FlowSearch(Session& session, const Model& model, std::vector<SubqueryShape> shapes)
        : session_(session),
          shapes_(std::move(shapes)),
          net_(model, session.budget()),
          theory_(session, net_, sources_of(shapes_)),
          sequencer_(net_, session.budget()),
          thresholds_(net_.places() > tuning::sparse_places ? Thresholds() : Thresholds(net_, session.budget())) {}

    Finding run(bool fewest) {
        const bool lasting = any_end([](const SubqueryShape::End& end) { return end.lasting; });
        if (lasting && net_.model.letters.size() > 0) {
            return {.reason = "the flow method tells how runs end only in models without broadcasts", .applies = false};
        }
        std::vector<std::size_t> every(lasting ? net_.transitions.size() : 0);
        std::iota(every.begin(), every.end(), 0);
        const SetPtr dead = dead_set(net_, every);
        // A wrong protocol mostly fails on every run from a bad input, so first look for the start and the end alone.
        for (std::size_t subquery = 0; lasting && !waits_for_counters() && subquery < shapes_.size(); ++subquery) {
            Finding finding = find_run(subquery, shapes_[subquery].objective(dead), Detail::ends, fewest);
            if (finding.run) return finding;
        }
        equations_.clear();
        bool unsolvable = true;
        for (std::size_t subquery = 0; subquery < shapes_.size(); ++subquery) {
            Finding finding = find_run(subquery, shapes_[subquery].objective(dead), Detail::firings, fewest);
            if (finding.run) return finding;
            unsolvable = unsolvable && finding.unreachable;
        }
        if (!unsolvable) return {.reason = "the state equation has solutions, and no run was found for them"};
        return lasting ? rule_out_endless_runs() : proved_empty();
    }

private:
    /// A run of such a model is mostly stuck at a threshold, so points help it more than other orders do.
    [[nodiscard]] bool waits_for_counters() const {
        return thresholds_.restrict_anything() && (!net_.model.counters.empty() || has_linear_guard(net_.model));
    }

    template <class Test>
    [[nodiscard]] bool any_end(const Test& test) const {
        return std::ranges::any_of(shapes_,
                                   [&](const SubqueryShape& shape) { return std::ranges::any_of(shape.ends, test); });
    }

    Finding find_run(std::size_t subquery, const Objective& objective, Detail detail, bool fewest) {
        StateEquation& equation = equations_.emplace_back(session_, net_, theory_, objective, thresholds_, detail);
        const int most_solutions = detail == Detail::ends ? 1 : tuning::flow_solutions;
        std::optional<StateEquation::Solution> solution;
        for (int excluded = 0; excluded < most_solutions;) {
            // Spare agents often make a run possible, so every other try asks for more.
            solution = excluded % 2 == 1 ? equation.solve_above(*solution) : std::nullopt;
            if (!solution) solution = equation.solve();
            if (!solution) return {.unreachable = excluded == 0};
            if (fewest) solution = equation.smallest(*solution);
            std::optional<std::vector<Witness>> runs = realise_all(objective, *solution, !waits_for_counters());
            if (!runs && detail == Detail::firings && equation.refine(*solution, sequencer_.stuck())) continue;
            if (!runs && waits_for_counters()) runs = realise_all(objective, *solution, true);
            if (runs) return found_runs(subquery, objective, *runs);
            equation.exclude(*solution);
            ++excluded;
        }
        return {};
    }

    /// Whether the objective has no solution, once the thresholds have the points that they need.
    bool is_unsolvable(const Objective& objective) {
        StateEquation& equation = equations_.emplace_back(session_, net_, theory_, objective, thresholds_);
        while (const std::optional<StateEquation::Solution> solution = equation.solve()) {
            if (realise_all(objective, *solution, false) || !equation.refine(*solution, sequencer_.stuck()))
                return false;
        }
        return true;
    }

    /// A run that follows the path. It has a lead-in up to the objective's waypoint, if there is one.
    std::optional<Witness> realise(const Path& path, const SetPtr& end, const Objective& objective, bool thorough) {
        const auto is_within = [&](const Flow& flow) {
            return !objective.within || contains(*objective.within, flow.end);
        };
        const auto last_outside = std::ranges::find_if_not(std::views::reverse(path), is_within).base();
        const auto waypoint = std::find_if(last_outside, path.end(), [&](const Flow& flow) {
            return objective.via && contains(*objective.via, flow.end);
        });
        Witness witness{{path.front().start}};
        for (auto flow = path.begin(); flow != path.end(); ++flow) {
            const SetPtr target = flow + 1 == path.end() && flow != waypoint ? end : make_set(cube_of(flow->end));
            std::optional<Run> part = sequencer_.realise(
                *flow, *target, objective.via && !witness.lead_in ? nullptr : objective.within, thorough);
            if (!part) return std::nullopt;
            std::ranges::move(part->steps, std::back_inserter(witness.run.steps));
            witness.run.end = std::move(part->end);
            if (flow == waypoint) witness.lead_in = {0, witness.run.steps.size()};
        }
        return witness;
    }

    /// A run to each end, if each has one.
    std::optional<std::vector<Witness>> realise_all(const Objective& objective, const StateEquation::Solution& solution,
                                                    bool thorough) {
        std::vector<Witness> runs;
        for (const SolvedRun& solved : solution) {
            std::optional<Witness> run = realise(solved.path(net_), objective.ends[runs.size()],
                                                 runs.empty() ? objective : Objective{}, thorough);
            if (!run) return std::nullopt;
            runs.push_back(std::move(*run));
        }
        return runs;
    }

    /// The witness is the run to the first end. The others show that its start lies in the source.
    Finding found_runs(std::size_t subquery, const Objective& objective, const std::vector<Witness>& runs) {
        assert(!runs.empty() && runs.size() <= shapes_[subquery].ends.size());
        for (std::size_t i = 0; i < runs.size(); ++i) {
            const SubqueryShape::End& end = shapes_[subquery].ends[i];
            if (i > 0) prove_run(session_, net_.model, runs_between(objective.source, end.set), runs[i]);
            if (!end.lasting) continue;
            prove_dead_end(session_, net_.model, runs[i].run.end);
            session_.prove("that dead end lies in the set in question", !Terms(session_, runs[i].run.end).in(*end.set));
        }
        Finding finding{.run = runs.front().run, .subquery = subquery, .lead_in = runs.front().lead_in};
        // A certificate has room for one run beside the witness.
        if (runs.size() <= 2) finding.evidence.resize(shapes_.size());
        if (runs.size() == 2) finding.evidence[subquery].side_run = runs.back().run.steps;
        return finding;
    }

    /// Call when no dead end is bad. That settles the question if all runs end, or if the state equation has no
    /// solution even with only the transitions of the layers dead.
    Finding rule_out_endless_runs() {
        const bool conservative = is_conservative(net_.model);
        const std::optional<Weights> bound = conservative ? Weights{} : bounding_sum(session_, net_.model);
        if (!bound) return {.reason = "no dead end is wrong, but the system may grow for ever"};
        const NetLayering layering = find_layers(session_, net_);
        const SetPtr dead = dead_set(net_, layering.dead);
        const auto solvable = [&](const SubqueryShape& shape) { return !is_unsolvable(shape.objective(dead)); };
        if (!layering.alive.empty()) equations_.clear();
        if (!layering.alive.empty() &&
            (any_end([](const SubqueryShape::End& end) { return !end.meets_every_component; }) ||
             std::ranges::any_of(shapes_, solvable))) {
            return {.reason = fmt::format("no dead end is wrong, but the flow method cannot show that runs end: the "
                                          "rule {} may fire for ever",
                                          spell(net_.model, net_.rule(layering.alive.front())))};
        }
        if (!conservative) prove_bounding_sum(session_, net_.model, *bound);
        prove_layers(session_, net_, layering);
        Finding finding = proved_empty();
        Layering record{*bound};
        for (const auto& [transitions, rank, reason] : layering.layers)
            record.layers.push_back({net_.rules_of({transitions.begin(), transitions.end()}), rank, reason});
        for (Evidence& evidence : finding.evidence) evidence.state_equation->layering = record;
        finding.theorem += (finding.theorem.empty() ? "" : ", and ") + std::string(layer_theorem);
        return finding;
    }

    Finding proved_empty() {
        assert(equations_.size() == shapes_.size());
        theory_.prove();
        thresholds_.prove(session_, net_);
        Finding finding{.unreachable = true, .theorem = thresholds_.sides.empty() ? "" : threshold_theorem};
        for (StateEquation& equation : equations_) {
            equation.record_unsolvable("the facts allow no run from the source to the target");
            finding.evidence.push_back(equation.evidence());
        }
        return finding;
    }

    Session& session_;

    std::vector<SubqueryShape> shapes_;
    Net net_;
    FlowTheory theory_;
    Sequencer sequencer_;
    Thresholds thresholds_;
    std::deque<StateEquation> equations_;  ///< The latest one for each subquery.
};

}  // namespace

bool suits(const Question& question) {
    return question.goal == Goal::emptiness && std::ranges::all_of(question.subqueries, [](const Subquery& subquery) {
               return shape_of(subquery).has_value();
           });
}

Finding search(Session& session, const Model& model, const Question& question, bool fewest) {
    std::vector<SubqueryShape> shapes;
    for (const Subquery& subquery : question.subqueries) shapes.push_back(shape_of(subquery).value());
    session.explain_names(model);
    return FlowSearch(session, model, std::move(shapes)).run(fewest);
}

Count upper_bound(Session& session, const Model& model, const SetPtr& source, const Weights& sum) {
    const Net net(model, session.budget());
    FlowTheory theory(session, net, source);
    const Thresholds none;
    return StateEquation(session, net, theory, {source, {constant_set(true)}}, none).largest(sum);
}

}  // namespace recount::smt::flows
