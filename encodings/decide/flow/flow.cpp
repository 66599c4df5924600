#include "encodings/decide/flow/flow.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>

#include "encodings/confirm/run_proof.hpp"
#include "encodings/decide/flow/equation.hpp"
#include "encodings/decide/flow/layer_proof.hpp"
#include "encodings/decide/flow/sequencer.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt::flows {
namespace {

constexpr const char* layer_theorem = "a rule in one of the layers is dead wherever a fair run ends up";

/// Takes the pre* out of a subquery, where what matters is how runs end. A set !pre*(X) is never left, so it is reached
/// just if a bottom component inside it is. If that component is one configuration, which no step changes, then each
/// pre*(X) has it just if X does.
struct SubqueryShape {
    struct End {
        SetPtr set;            ///< With X in place of each pre*(X).
        bool lasting = false;  ///< If it had a pre*, only a dead end in `set` is sure to be in the original.
        /// Whether each bottom component in the original has a member in `set`, even if it is no dead end.
        bool meets_every_component = true;
    };

    /// With `dead` as one more condition on each lasting end.
    [[nodiscard]] Objective objective(const SetPtr& dead) const {
        Objective objective{source};
        for (const End& end : ends) objective.ends.push_back(end.lasting ? all_of({end.set, dead}) : end.set);
        return objective;
    }

    SetPtr source;
    /// The subquery's target, and then each set X for which the subquery's source asks to be in pre*(X).
    std::vector<End> ends;
};

/// The X of a set that is pre*(X), with runs that may go anywhere; otherwise null.
SetPtr pre_star_operand(const SetExpr& set) {
    const auto* closure = unnamed(set).as<Closure>();
    return closure != nullptr && closure->direction == Direction::backward && !closure->within ? closure->operand
                                                                                               : nullptr;
}

/// The set with X in place of each pre*(X); null if it has another closure.
SetPtr without_pre_stars(const SetPtr& set, std::map<const SetExpr*, SetPtr>& known) {
    if (!set->has_closure) return set;
    if (const auto entry = known.find(set.get()); entry != known.end()) return entry->second;
    if (set->as<Closure>() != nullptr && !pre_star_operand(*set)) return nullptr;
    std::vector<SetPtr> parts = operands(*set);
    for (SetPtr& part : parts) {
        part = without_pre_stars(part, known);
        if (!part) return nullptr;
    }
    const auto* junction = set->as<Junction>();
    return known[set.get()] = junction != nullptr         ? make_set(Junction{junction->intersection, parts})
                              : set->as<Not>() != nullptr ? negation(parts.front())
                                                          : parts.front();
}

/// Whether the closures stand one inside the other, with nothing but negations between them. The members of a bottom
/// component agree on each pre*(X): some member is in X, or none is.
bool is_chain(const SetExpr& set) {
    return !set.has_closure || (set.as<Junction>() == nullptr && is_chain(*operands(set).front()));
}

std::optional<SubqueryShape::End> end_of(const SetPtr& set) {
    if (!set->has_closure) return SubqueryShape::End{set};
    const auto* negated = unnamed(*set).as<Not>();
    if (negated == nullptr || !pre_star_operand(*negated->operand)) return std::nullopt;
    std::map<const SetExpr*, SetPtr> known;
    const SetPtr plain = without_pre_stars(set, known);
    return plain ? std::optional(SubqueryShape::End{plain, true, is_chain(*set)}) : std::nullopt;
}

/// Nothing if the subquery has a post* or pre* of another kind.
std::optional<SubqueryShape> shape_of(const Subquery& subquery) {
    if (!subquery.moves || (subquery.within && subquery.within->has_closure)) return std::nullopt;
    std::vector<SetPtr> plain;
    std::vector<SetPtr> targets{subquery.target};
    for (const SetPtr& part : conjuncts(subquery.source)) {
        if (!part->has_closure) {
            plain.push_back(part);
        } else if (!targets.emplace_back(pre_star_operand(*part))) {
            return std::nullopt;
        }
    }
    if (subquery.within) plain.push_back(subquery.within);
    SubqueryShape shape{all_of(std::move(plain))};
    for (const SetPtr& target : targets) {
        const std::optional<SubqueryShape::End> end = end_of(target);
        if (!end) return std::nullopt;
        shape.ends.push_back(*end);
    }
    return shape;
}

SetPtr sources_of(const std::vector<SubqueryShape>& shapes) {
    std::vector<SetPtr> sources;
    for (const SubqueryShape& shape : shapes) sources.push_back(shape.source);
    return any_of(std::move(sources));
}

class FlowSearch {
public:
    FlowSearch(Session& session, const Model& model, const Question& question, std::vector<SubqueryShape> shapes)
        : session_(session),
          question_(question),
          shapes_(std::move(shapes)),
          net_(model, session.budget()),
          theory_(session, net_, sources_of(shapes_)),
          sequencer_(net_, session.budget()) {}

    Finding run(bool fewest) {
        const bool lasting = any_end([](const SubqueryShape::End& end) { return end.lasting; });
        if (lasting && net_.model.letters.size() > 0) {
            return {.reason = "the flow method tells how runs end only in models without broadcasts", .applies = false};
        }
        std::vector<std::size_t> every(lasting ? net_.transitions.size() : 0);
        std::iota(every.begin(), every.end(), 0);
        const SetPtr dead = dead_set(net_, every);
        // A wrong protocol mostly fails on every run from a bad input, so first look for the start and the end alone.
        for (std::size_t subquery = 0; lasting && subquery < shapes_.size(); ++subquery) {
            Finding finding = find_run(subquery, shapes_[subquery].objective(dead), Detail::ends, fewest);
            if (finding.run) return finding;
        }
        bool unsolvable = true;
        for (std::size_t subquery = 0; subquery < shapes_.size(); ++subquery) {
            Finding finding = find_run(subquery, shapes_[subquery].objective(dead), Detail::firings, fewest);
            if (finding.run) return finding;
            unsolvable = unsolvable && finding.unreachable;
        }
        if (!unsolvable) return {.reason = "the state equation has solutions, and no run was found for them"};
        return lasting ? rule_out_endless_runs() : proved_empty(dead);
    }

private:
    template <class Test>
    [[nodiscard]] bool any_end(const Test& test) const {
        return std::ranges::any_of(shapes_,
                                   [&](const SubqueryShape& shape) { return std::ranges::any_of(shape.ends, test); });
    }

    Finding find_run(std::size_t subquery, const Objective& objective, Detail detail, bool fewest) {
        const int most_solutions = detail == Detail::ends ? 1 : tuning::flow_solutions;
        StateEquation equation(session_, net_, theory_, objective, detail);
        Count agents = 0;
        for (int tried = 0; tried < most_solutions; ++tried) {
            // Spare agents often make a run possible, so every other try asks for more.
            std::optional<StateEquation::Solution> solution =
                tried % 2 == 1 ? equation.solve_above(agents) : std::nullopt;
            if (!solution) solution = equation.solve();
            if (!solution) return {.unreachable = tried == 0};
            if (fewest) solution = equation.smallest(*solution);
            if (std::optional<Run> run = realise_all(subquery, objective, *solution))
                return {.run = std::move(run), .subquery = subquery};
            equation.exclude(*solution);
            agents = solution->front().start.size();
        }
        return {};
    }

    /// The run to the first end, if each end has one.
    std::optional<Run> realise_all(std::size_t subquery, const Objective& objective,
                                   const StateEquation::Solution& solution) {
        std::vector<Run> runs;
        for (const Flow& flow : solution) {
            std::optional<Run> run = sequencer_.realise(flow, *objective.ends[runs.size()],
                                                        runs.empty() ? question_.subqueries[subquery].within : nullptr);
            if (!run) return std::nullopt;
            runs.push_back(std::move(*run));
        }
        for (std::size_t i = 0; i < runs.size(); ++i) {
            const SubqueryShape::End& end = shapes_[subquery].ends[i];
            if (i > 0) prove_run(session_, net_.model, runs_between(objective.source, end.set), {runs[i]});
            if (!end.lasting) continue;
            prove_dead_end(session_, net_.model, runs[i].end);
            session_.prove("that dead end lies in the set in question", !Terms(session_, runs[i].end).in(*end.set));
        }
        return runs.front();
    }

    /// Call when no dead end is bad. That settles the question if all runs end, or if the state equation has no
    /// solution even with only the transitions of the layers dead.
    Finding rule_out_endless_runs() {
        const Layering layering = find_layers(session_, net_);
        const SetPtr dead = dead_set(net_, layering.dead);
        const auto solvable = [&](const SubqueryShape& shape) {
            return StateEquation(session_, net_, theory_, shape.objective(dead)).solve().has_value();
        };
        if (!layering.alive.empty() &&
            (any_end([](const SubqueryShape::End& end) { return !end.meets_every_component; }) ||
             std::ranges::any_of(shapes_, solvable))) {
            return {.reason = fmt::format("no dead end is wrong, but the flow method cannot show that runs end: the "
                                          "rule {} may fire for ever",
                                          spell(net_.model, net_.rule(layering.alive.front())))};
        }
        prove_layers(session_, net_, layering);
        Finding finding = proved_empty(dead);
        finding.theorem = layer_theorem;
        return finding;
    }

    Finding proved_empty(const SetPtr& dead) {
        theory_.prove();
        for (const SubqueryShape& shape : shapes_) {
            StateEquation(session_, net_, theory_, shape.objective(dead))
                .prove_unsolvable("the facts allow no run from the source to the target");
        }
        return {.unreachable = true};
    }

    Session& session_;
    const Question& question_;
    std::vector<SubqueryShape> shapes_;
    Net net_;
    FlowTheory theory_;
    Sequencer sequencer_;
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
    return FlowSearch(session, model, question, std::move(shapes)).run(fewest);
}

Count upper_bound(Session& session, const Model& model, const SetPtr& source, const Weights& sum) {
    const Net net(model, session.budget());
    FlowTheory theory(session, net, source);
    return StateEquation(session, net, theory, {source, {constant_set(true)}}).largest(sum);
}

}  // namespace recount::smt::flows
