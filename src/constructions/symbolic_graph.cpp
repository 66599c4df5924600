// Edges follow the paper's definition, with the concrete sender and receivers distinct agents of v. For the other
// kinds of model an abstract agent takes a rule as it takes a broadcast: its target joins S, and its source may leave.

#include "constructions/symbolic_graph.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "constructions/paper_class.hpp"
#include "engine/fixpoint/workspace.hpp"
#include "engine/order/order.hpp"
#include "support/limits.hpp"

namespace recount::constructions {
namespace {

/// The edges from one node by one rule, taken by one kind of agent.
class EdgeLister {
public:
    EdgeLister(const Model& model, const SymbolicNode& from, RuleId rule, bool abstract,
               const std::vector<Move>& receptions, const Budget& budget,
               const std::function<void(const SymbolicEdge&)>& visit)
        : model_(model),
          rule_(model.rules[rule]),
          from_(from),
          receptions_(receptions),
          budget_(budget),
          visit_(visit),
          free_(from.concrete.agents),
          edge_{{rule, abstract ? 0 : 1, {}}, from} {
        free_[*rule_.from] -= edge_.step.times;
    }

    void run() {
        const bool abstract = edge_.step.times == 0;
        if (abstract ? !from_.support[*rule_.from] : free_[*rule_.from] < 0) return;
        if (const auto value = read_value(rule_); value && from_.concrete.shared.front() != *value) return;
        const std::optional<StateId> seen = observed_state(rule_);
        const bool sees_concrete = !seen || free_[*seen] > 0;
        if (!sees_concrete && !from_.support[*seen]) return;
        std::set<StateId> open;
        for (const Move& heard : receptions_) {
            if (from_.support[*heard.from]) open.insert({*heard.from, *heard.to});
        }
        if (abstract) {
            // The source may leave S, unless the rule observes that state: its last agent would see nobody.
            if (sees_concrete || *seen != rule_.from) open.insert(*rule_.from);
            open.erase(*rule_.to);
            edge_.to.support[*rule_.to] = true;
        }
        open_.assign(open.begin(), open.end());
        choose_support(0);
    }

private:
    [[nodiscard]] bool accounted_for(StateId state) const {
        if (!from_.support[state] || edge_.to.support[state] || (edge_.step.times == 0 && state == rule_.from)) {
            return true;
        }
        return std::ranges::any_of(
            receptions_, [&](const Move& heard) { return heard.from == state && edge_.to.support[*heard.to]; });
    }

    void choose_support(std::size_t index) {
        if (index == open_.size()) {
            budget_.poll();
            if (std::ranges::all_of(open_, [&](StateId state) { return accounted_for(state); })) choose_receivers(0);
            return;
        }
        for (const bool present : {true, false}) {
            edge_.to.support[open_[index]] = present;
            choose_support(index + 1);
        }
    }

    void choose_receivers(std::size_t index) {
        if (index == receptions_.size()) {
            budget_.poll();
            edge_.to.concrete = from_.concrete;
            apply(model_, edge_.step, edge_.to.concrete);
            return visit_(edge_);
        }
        const Move& heard = receptions_[index];
        choose_receivers(index + 1);
        const Count available = free_[*heard.from];
        for (Count count = 1; count <= available; ++count) {
            free_[*heard.from] = available - count;
            edge_.step.receivers.push_back({heard.from, heard.to, count});
            choose_receivers(index + 1);
            edge_.step.receivers.pop_back();
        }
        free_[*heard.from] = available;
    }

    const Model& model_;
    const Rule& rule_;
    const SymbolicNode& from_;
    const std::vector<Move>& receptions_;
    const Budget& budget_;
    const std::function<void(const SymbolicEdge&)>& visit_;
    std::vector<Count> free_;
    std::vector<StateId> open_;  ///< The states that may join or leave S.
    SymbolicEdge edge_;
};

class GraphBuilder {
public:
    GraphBuilder(const Model& model, Count index, const Budget& budget)
        : model_(model), budget_(budget), workspace_(model, engine::variable_order(model, {}, budget), budget) {
        for (const Coordinate coordinate : workspace_.layout().order()) {
            if (!coordinate.shared) order_.push_back(StateId{coordinate.id});
        }
        graph_.index = index;
    }

    SymbolicGraph build(const SetExpr& from) {
        const engine::CountingSet& set = workspace_.evaluator().evaluate(from).value;
        SymbolicNode node{model_.empty_configuration(), std::vector<bool>(order_.size())};
        if (model_.variables.empty()) add_inside(set, 0, graph_.index, node);
        for (std::uint32_t value = 0; !model_.variables.empty() && value < model_.domain({}).size; ++value) {
            node.concrete.shared = {ValueId{value}};
            add_inside(cofactor(set, workspace_.layout().level(VariableId{}), value), 0, graph_.index, node);
        }
        graph_.starts = graph_.nodes.size();
        for (std::size_t next = 0; next < graph_.nodes.size(); ++next) add_edges(next);
        return std::move(graph_);
    }

private:
    [[noreturn]] static void refuse(std::size_t limit, std::string_view what) {
        throw InputError(
            fmt::format("the symbolic graph has more than {} {}, which is the limit; take a smaller --index, or start "
                        "--from a smaller set",
                        limit, what));
    }

    std::size_t id_of(const SymbolicNode& node) {
        const auto [entry, added] = ids_.try_emplace(node, graph_.nodes.size());
        if (added) graph_.nodes.push_back(node);
        // A node takes memory for every state, so large models get a lower limit.
        const std::size_t limit =
            std::min(limits::graph_nodes, limits::graph_nodes * 100 / std::max<std::size_t>(order_.size(), 1));
        if (graph_.nodes.size() > limit) refuse(limit, "nodes");
        return entry->second;
    }

    /// Adds the nodes inside `rest` that extend `node` by the states from `depth` on, with at most `left` concrete
    /// agents in those states. Returns whether there was such a node.
    bool add_inside(const engine::CountingSet& rest, std::size_t depth, Count left, SymbolicNode& node) {
        budget_.spend(1);
        if (rest.empty() || barren_.contains({rest.ref(), left})) return false;
        if (depth == order_.size()) {
            id_of(node);
            return true;
        }
        const StateId state = order_[depth];
        const sets::Branches edges(rest.store(), rest.ref(), workspace_.layout().level(state));
        bool found = false;
        engine::CountingSet from_here_on = workspace_.layout().constant(true);
        for (std::uint32_t i = edges.size(); i-- > 0;) {
            const engine::CountingSet exactly(rest.store(), edges.child(i));
            from_here_on = from_here_on & exactly;
            for (Count count = edges.low(i); count < edges.end(i) && count <= left; ++count) {
                node.concrete.agents[state] = count;
                node.support[state] = false;
                if (!add_inside(exactly, depth + 1, left - count, node)) break;
                found = node.support[state] = true;
                add_inside(from_here_on, depth + 1, left - count, node);
            }
        }
        if (!found) barren_.emplace(std::pair(rest.ref(), left), rest);
        return found;
    }

    void add_edges(std::size_t from) {
        std::set<std::pair<std::size_t, Rule>> seen;
        each_edge(model_, SymbolicNode(graph_.nodes[from]), budget_, [&](const SymbolicEdge& edge) {
            const std::size_t to = id_of(edge.to);
            Rule action = model_.rules[edge.step.rule];
            action.from = action.to = {};
            if (seen.emplace(to, action).second) graph_.arcs.push_back({from, to, edge.step.rule});
            if (graph_.arcs.size() > limits::graph_edges) refuse(limits::graph_edges, "edges");
        });
    }

    const Model& model_;
    const Budget& budget_;
    std::vector<StateId> order_;
    engine::Workspace workspace_;
    SymbolicGraph graph_;
    std::map<SymbolicNode, std::size_t> ids_;
    std::map<std::pair<sets::Ref, Count>, engine::CountingSet> barren_;
};

}  // namespace

void each_edge(const Model& model, const SymbolicNode& node, const Budget& budget,
               const std::function<void(const SymbolicEdge&)>& visit) {
    const auto receptions = receptions_by_letter(model);
    for (const RuleId id : model.rule_ids()) {
        const Rule& rule = model.rules[id];
        if (rule.is_reception()) continue;
        budget.poll();
        std::vector<Move> heard;
        for (std::size_t i = 0; rule.is_broadcast() && i < receptions[rule.letter].size(); ++i) {
            const Rule& reception = model.rules[receptions[rule.letter][i]];
            if (reception.from != reception.to) heard.push_back({reception.from, reception.to});
        }
        for (const bool abstract : {false, true}) EdgeLister(model, node, id, abstract, heard, budget, visit).run();
    }
}

SymbolicGraph symbolic_graph(const Model& model, Count index, const SetExpr& from, const Budget& budget) {
    required_class(model, "the symbolic graph");
    return GraphBuilder(model, index, budget).build(from);
}

}  // namespace recount::constructions
