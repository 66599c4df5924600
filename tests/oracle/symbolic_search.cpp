#include "oracle/symbolic_search.hpp"

#include <deque>
#include <map>

#include "constructions/symbolic_graph.hpp"
#include "oracle/symbolic_path.hpp"

namespace recount::testing {
namespace {

bool meets(const SymbolicNode& node, const Box& box) {
    for (std::size_t s = 0; s < box.agents.size(); ++s) {
        if (node.support[s] ? box.agents[s].bounded() : !box.agents[s].contains(node.concrete.agents[s])) return false;
    }
    return box.values.empty() || box.values[0][node.concrete.shared[0]];
}

/// Every node of this index that meets the box, choosing for the states from `state` on.
void add_nodes(SymbolicNode node, std::size_t state, Count left, const Box& box, std::deque<SymbolicNode>& nodes) {
    if (state == box.agents.size()) {
        if (meets(node, box)) nodes.push_back(node);
        return;
    }
    for (Count count = 0; count <= std::min(left, box.agents[state].high); ++count) {
        for (const bool abstract : {false, true}) {
            node.concrete.agents[state] = count;
            node.support[state] = abstract;
            if (!abstract || !box.agents[state].bounded()) add_nodes(node, state + 1, left - count, box, nodes);
        }
    }
}

}  // namespace

std::optional<Run> run_by_symbolic_graph(const Model& model, const Box& source, const Box& target) {
    constexpr std::size_t most_nodes = 2000;
    Count index = 0;
    Count copies = 0;
    for (const Box* box : {&source, &target}) {
        for (const Interval range : box->agents) {
            index += range.bounded() ? range.high : 0;
            copies = std::max(copies, range.low);
        }
    }
    std::deque<SymbolicNode> open;
    SymbolicNode blank{model.empty_configuration(), std::vector<bool>(source.agents.size())};
    for (std::uint32_t value = 0; value < (source.values.empty() ? 1 : source.values[0].size()); ++value) {
        blank.concrete.shared.assign(source.values.size(), ValueId{value});
        add_nodes(blank, 0, index, source, open);
    }
    std::map<SymbolicNode, std::optional<SymbolicEdge>> back;
    for (const SymbolicNode& node : open) back[node];
    for (; !open.empty() && !meets(open.front(), target); open.pop_front()) {
        if (back.size() > most_nodes) throw LimitReached("too many nodes");
        constructions::each_edge(model, open.front(), Budget(), [&](const SymbolicEdge& edge) {
            if (back.try_emplace(edge.to, SymbolicEdge{edge.step, open.front()}).second) open.push_back(edge.to);
        });
    }
    if (open.empty()) return std::nullopt;
    SymbolicPath path{open.front(), {}};
    while (const std::optional<SymbolicEdge>& edge = back.at(path.start)) {
        path.edges.insert(path.edges.begin(), {edge->step, path.start});
        path.start = edge->to;
    }
    return realise(model, normal_form(path), copies);
}

}  // namespace recount::testing
