// Paths in the symbolic graph. A node tracks some agents exactly, in v, and of the others only the set S of states that
// they occupy. An agent that starts and ends in a state without an upper bound can be copied at will, so S serves for
// it; the others number at most the sum of the finite upper bounds of the two cubes.
//
// With v empty, a path in normal form adds and removes each state once, so it changes S at most 2|Q| times, and
// needs at most one write before each change and one at the end. Otherwise the reachable nodes are listed.

#include <fmt/format.h>

#include "encodings/decide/searches.hpp"
#include "encodings/steps.hpp"
#include "model/analysis/boxes.hpp"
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

/// A node as Z3 terms: integers for v, and Booleans for S.
struct NodeTerms {
    Terms concrete;
    std::vector<z3::expr> support;

    /// The condition that this node has the value that Z3's `model` gives to `other`.
    [[nodiscard]] z3::expr is(const NodeTerms& other, const z3::model& model) const {
        z3::expr_vector parts(model.ctx());
        parts.push_back(concrete.equals(Terms(concrete.session(), other.concrete.value(model))));
        for (std::size_t state = 0; state < support.size(); ++state) {
            parts.push_back(model.eval(other.support[state], true).is_true() ? support[state] : !support[state]);
        }
        return all(parts);
    }
};

/// The nodes and edges of the graph as formulas. The model is rbn, asms or io.
class GraphTerms {
public:
    GraphTerms(Session& session, const Model& model, Count index)
        : session_(session), context_(session.context()), model_(model), index_(index) {}

    [[nodiscard]] NodeTerms node(const std::string& prefix) const {
        NodeTerms made{Terms(session_, model_, prefix + 'x'), {}};
        for (const StateId state : model_.states.ids()) {
            made.support.push_back(context_.bool_const(fmt::format("{}in_S{}", prefix, std::size_t{state}).c_str()));
            if (index_ == 0) assign(made.concrete.agents[state], context_.int_val(0));
        }
        return made;
    }

    [[nodiscard]] z3::expr valid(const NodeTerms& node) const {
        return node.concrete.valid(model_) && node.concrete.size(model_) <= context_.int_val(index_);
    }

    [[nodiscard]] z3::expr meets(const NodeTerms& node, const std::vector<Box>& boxes) const {
        z3::expr_vector alternatives(context_);
        for (const Box& box : boxes) {
            z3::expr_vector parts(context_);
            for (const StateId state : model_.states.ids()) {
                const z3::expr counted = within(node.concrete.agents[state], box.agents[state]);
                parts.push_back(box.agents[state].bounded() ? counted && !node.support[state]
                                                            : counted || node.support[state]);
            }
            for (std::size_t value = 0; !box.values.empty() && value < box.values.front().size(); ++value) {
                if (!box.values.front()[value])
                    parts.push_back(node.concrete.shared.front() != static_cast<int>(value));
            }
            alternatives.push_back(all(parts));
        }
        return any(alternatives);
    }

    /// `choice` is the rule that fires; any other value stands still.
    [[nodiscard]] z3::expr edge(const NodeTerms& from, const NodeTerms& to, const z3::expr& choice) const {
        const std::string prefix = choice.to_string();
        z3::expr_vector parts(context_);
        std::vector<Use> uses;
        std::vector<z3::expr_vector> leaving = lists(model_.states.size());
        std::vector<z3::expr_vector> arriving = lists(model_.states.size());
        const std::vector<z3::expr> active = activity(choice);
        Terms after = from.concrete;
        for (std::uint32_t i = 0; i < model_.rules.size(); ++i) {
            session_.budget().poll();
            const Rule& rule = model_.rules[i];
            const z3::expr count =
                index_ == 0 ? context_.int_val(0) : context_.int_const(fmt::format("{}_by_v{}", prefix, i).c_str());
            const z3::expr abstract = context_.bool_const(fmt::format("{}_by_S{}", prefix, i).c_str());
            uses.push_back({RuleId{i}, count});
            parts.push_back(z3::implies(abstract || count > 0, active[i]));
            parts.push_back(z3::implies(abstract, from.support[*rule.from] && to.support[*rule.to]));
            leaving[*rule.from].push_back(abstract);
            arriving[*rule.to].push_back(abstract);
            if (rule.is_reception()) continue;
            parts.push_back(
                z3::implies(active[i], (abstract != (count > 0)) && enabled(rule, from, to, count, abstract)));
            for (const auto [variable, value] : rule.writes) {
                assign(after.shared[variable],
                       z3::ite(active[i], context_.int_val(Count{value}), after.shared[variable]));
            }
        }
        if (index_ > 0) parts.push_back(move_agents(model_, after, uses));
        parts.push_back(to.concrete.equals(after));
        for (const StateId state : model_.states.ids()) {
            parts.push_back(z3::implies(from.support[state] && !to.support[state], any(leaving[state])));
            parts.push_back(z3::implies(!from.support[state] && to.support[state], any(arriving[state])));
        }
        return all(parts);
    }

    [[nodiscard]] std::optional<RuleId> chosen(const z3::model& model, const z3::expr& choice) const {
        const Count index = count_of(model, choice);
        if (index < 0 || index >= std::ssize(model_.rules) || model_.rules[index].is_reception()) return std::nullopt;
        return static_cast<RuleId>(index);
    }

private:
    [[nodiscard]] std::vector<z3::expr_vector> lists(std::size_t count) const {
        std::vector<z3::expr_vector> made;
        while (made.size() < count) made.emplace_back(context_);
        return made;
    }

    /// For each rule, that it fires; for a reception, that its letter is sent.
    [[nodiscard]] std::vector<z3::expr> activity(const z3::expr& choice) const {
        std::vector<z3::expr_vector> sent = lists(model_.letters.size());
        std::vector<z3::expr> active;
        for (const Rule& rule : model_.rules) {
            active.push_back(choice == static_cast<int>(active.size()));
            if (rule.is_broadcast()) sent[rule.letter].push_back(active.back());
        }
        for (std::size_t i = 0; i < model_.rules.size(); ++i) {
            if (model_.rules[i].is_reception()) assign(active[i], any(sent[model_.rules[i].letter]));
        }
        return active;
    }

    [[nodiscard]] z3::expr enabled(const Rule& rule, const NodeTerms& from, const NodeTerms& to, const z3::expr& count,
                                   const z3::expr& abstract) const {
        const std::optional<StateId> observed = observed_state(rule);
        if (!observed) return rule.guard ? from.concrete.in(*rule.guard) : context_.bool_val(true);
        const z3::expr& seen = from.concrete.agents[*observed];
        if (*observed != rule.from) return seen > 0 || from.support[*observed];
        // The last copy in a state has no other copy left to see.
        return seen > count || (from.support[*rule.from] && z3::implies(abstract, to.support[*rule.from]));
    }

    Session& session_;
    z3::context& context_;
    const Model& model_;
    Count index_;
};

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
    if (!class_of(model))
        return {.reason = "the symbolic method needs a model of the class rbn, asms or io", .applies = false};
    if (subquery.within) return {.reason = "the symbolic method cannot keep a run inside a set", .applies = false};
    const auto source = as_boxes(model, *subquery.source, tuning::symbolic_cubes);
    const auto target = as_boxes(model, *subquery.target, tuning::symbolic_cubes);
    if (!source || !target)
        return {.reason = "the symbolic method needs each set to be a union of a few cubes", .applies = false};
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
