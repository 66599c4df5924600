// Paths in the symbolic graph. A node tracks some agents exactly, in v, and of the others only the set S of states that
// they occupy. An agent that starts and ends in a state without an upper bound can be copied at will, so S serves for
// it; the others number at most the sum of the finite upper bounds of the two cubes.
//
// With v empty, a path in normal form adds and removes each state once, so it changes S at most 2|Q| times, and
// needs at most one write before each change and one at the end. Otherwise the reachable nodes are listed.

#include "encodings/decide/symbolic.hpp"

#include <fmt/format.h>

#include "encodings/decide/graph_terms.hpp"
#include "encodings/decide/unrolling.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt {
namespace {

constexpr const char* graph_theorem = "runs between cubes match paths in the symbolic graph";

Count finite_bounds(const std::vector<Box>& boxes) {
    Count most = 0;
    for (const Box& box : boxes) {
        Count sum = 0;
        for (const Interval range : box.agents) sum = checked_add(sum, range.bounded() ? range.high : 0);
        most = std::max(most, sum);
    }
    return most;
}

/// Paths in normal form from the source, one edge longer at a time.
class PathSearch {
public:
    PathSearch(Session& session, const GraphTerms& graph, const std::vector<Box>& source)
        : session_(session),
          graph_(graph),
          solver_(session.new_solver()),
          nodes_{graph.node("")},
          gone_(nodes_.front().support.size(), session.context().bool_val(false)) {
        session_.add(solver_, graph.valid(nodes_.front()) && graph.meets(nodes_.front(), source));
    }

    [[nodiscard]] std::size_t length() const { return choices_.size(); }

    void extend() {
        session_.budget().poll();
        choices_.push_back(session_.context().int_const(fmt::format("rule{}", nodes_.size()).c_str()));
        nodes_.push_back(graph_.node(fmt::format("step{}_", nodes_.size())));
        const NodeTerms& from = nodes_[length() - 1];
        const NodeTerms& to = nodes_.back();
        session_.add(solver_, graph_.edge(from, to, choices_.back()) && graph_.valid(to));
        for (std::size_t state = 0; state < gone_.size(); ++state) {
            session_.add(solver_, !(gone_[state] && to.support[state]));
            assign(gone_[state], gone_[state] || (from.support[state] && !to.support[state]));
        }
    }

    std::optional<std::vector<RuleId>> rules_to(const std::vector<Box>& target) {
        const std::optional<z3::model> model = session_.solve(solver_, graph_.meets(nodes_.back(), target));
        if (!model) return std::nullopt;
        std::vector<RuleId> rules;
        for (const z3::expr& choice : choices_) {
            if (const auto rule = graph_.chosen(*model, choice)) rules.push_back(*rule);
        }
        return rules;
    }

    [[nodiscard]] z3::expr formula(const std::vector<Box>& target) const {
        return all(solver_.assertions()) && graph_.meets(nodes_.back(), target);
    }

private:
    Session& session_;
    const GraphTerms& graph_;
    z3::solver solver_;
    std::vector<NodeTerms> nodes_;
    std::vector<z3::expr> choices_;
    std::vector<z3::expr> gone_;
};

/// The nodes that the source reaches, one layer at a time.
class NodeList {
public:
    NodeList(Session& session, const GraphTerms& graph, const std::vector<Box>& source)
        : session_(session),
          graph_(graph),
          here_(graph.node("")),
          next_(graph.node("next_")),
          solver_(session.new_solver()),
          step_(graph.valid(here_) && graph.edge(here_, next_, session.context().int_const("rule"))),
          frontier_(graph.meets(here_, source)),
          known_here_(session.context()),
          known_next_(session.context()) {
        known_here_.push_back(frontier_);
        known_next_.push_back(graph.meets(next_, source));
        session_.add(solver_, step_ && !known_next_.back());
    }

    /// Returns false if there was nothing to add.
    bool add_layer() {
        z3::expr_vector layer(session_.context());
        const z3::expr current = session_.context().bool_const(fmt::format("layer{}", known_here_.size()).c_str());
        session_.add(solver_, z3::implies(current, frontier_));
        while (const std::optional<z3::model> model = session_.solve(solver_, current)) {
            layer.push_back(here_.is(next_, *model));
            known_here_.push_back(layer.back());
            known_next_.push_back(next_.is(next_, *model));
            session_.add(solver_, !known_next_.back());
        }
        session_.add(solver_, !current);
        assign(frontier_, any(layer));
        return !layer.empty();
    }

    void prove_complete(const std::vector<Box>& target) {
        session_.prove("no edge of the symbolic graph leaves the listed nodes, which begin with those of the source",
                       any(known_here_) && step_ && !any(known_next_));
        session_.prove("no listed node meets the target",
                       graph_.valid(here_) && any(known_here_) && graph_.meets(here_, target));
    }

private:
    Session& session_;
    const GraphTerms& graph_;
    NodeTerms here_;
    NodeTerms next_;
    z3::solver solver_;
    z3::expr step_;
    z3::expr frontier_;
    z3::expr_vector known_here_;
    z3::expr_vector known_next_;
};

}  // namespace

Finding search_symbolic_graph(Session& session, const Model& model, const Subquery& subquery) {
    if (!class_of(model)) return {{}, false, "the symbolic method needs a model of the class rbn, asms or io"};
    if (subquery.within) return {{}, false, "the symbolic method cannot keep a run inside a set"};
    const auto source = as_boxes(model, *subquery.source, tuning::symbolic_cubes);
    const auto target = as_boxes(model, *subquery.target, tuning::symbolic_cubes);
    if (!source || !target) return {{}, false, "the symbolic method needs each set to be a union of a few cubes"};
    const Count index = checked_add(finite_bounds(*source), finite_bounds(*target));
    const GraphTerms graph(session, model, index);
    const std::size_t enough = !model.variables.empty() ? 4 * model.states.size() + 1 : 2 * model.states.size();

    PathSearch paths(session, graph, *source);
    std::optional<NodeList> nodes;
    for (std::size_t layers = 0;; paths.extend()) {
        if (const auto rules = paths.rules_to(*target)) {
            std::optional<Run> run = realise(session, model, subquery, *rules);
            if (!run) throw Refuted("a path in the symbolic graph has no real run");
            return {std::move(run)};
        }
        if (index == 0 && paths.length() == enough) {
            session.explain_names(model);
            session.record(
                fmt::format("no path in normal form with {} edges or fewer, which is enough, leads to the target",
                            enough),
                paths.formula(*target));
            return {{}, true, "", graph_theorem};
        }
        // Short paths are tried first, since they cost little even where there are too many nodes to list.
        if (index == 0 || paths.length() < model.states.size()) continue;
        if (!nodes) nodes.emplace(session, graph, *source);
        for (; layers < paths.length(); ++layers) {
            if (nodes->add_layer()) continue;
            session.explain_names(model);
            nodes->prove_complete(*target);
            return {{}, true, "", graph_theorem};
        }
    }
}

}  // namespace recount::smt
