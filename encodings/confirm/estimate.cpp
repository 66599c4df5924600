// For every rule, Z3 compares each upper bound with a shifted copy of itself, and so each edge of a node with the
// others. It takes in every other node a few times, and each obligation has a fixed cost besides.

#include "encodings/confirm/estimate.hpp"

#include <functional>

#include "portfolio/tunables.hpp"

namespace recount::smt {
namespace {

std::size_t edge_pairs_under(const Evidence& evidence, std::vector<NodeId> open) {
    std::vector<bool> seen(evidence.node_count());
    std::size_t pairs = 0;
    while (!open.empty()) {
        const NodeId id = open.back();
        open.pop_back();
        if (id < 2 || id >= seen.size() || seen[id]) continue;
        seen[id] = true;
        pairs += evidence.node(id).edges.size() * evidence.node(id).edges.size();
        for (const TableEdge& edge : evidence.node(id).edges) open.push_back(edge.child);
    }
    return pairs;
}

double seconds_for(const Model& model, const Evidence& evidence) {
    std::vector<NodeId> closed;
    if (evidence.invariant) closed.push_back(evidence.invariant->set);
    std::size_t links = 0;
    for (const ClosureEvidence& closure : evidence.closures) {
        closed.insert(closed.end(), closure.upper.begin(), closure.upper.end());
        for (const LowerBound& lower : closure.lower) {
            if (lower.region != 1) closed.push_back(lower.region);
            for (const Derivation& derivation : lower.derivations) links += derivation.links.size();
        }
    }
    const auto rules = static_cast<std::size_t>(std::ranges::count_if(model.rules, std::not_fn(&Rule::is_reception)));
    const std::size_t obligations = rules * closed.size() + links;
    std::size_t edges = rules * edge_pairs_under(evidence, closed) + obligations * model.states.size() / 4;
    for (const TableNode& node : evidence.nodes) edges += 2 * node.edges.size();
    return static_cast<double>(obligations) * tuning::seconds_per_obligation +
           static_cast<double>(edges) * tuning::seconds_per_edge;
}

}  // namespace

double estimated_seconds(const Model& model, const AnswerEvidence& evidence) {
    double seconds = evidence.population ? seconds_for(model, *evidence.population) : 0;
    for (const Evidence& subquery : evidence.subqueries) seconds += seconds_for(model, subquery);
    for (const Evidence& subquery : evidence.below_witness) seconds += seconds_for(model, subquery);
    return seconds;
}

}  // namespace recount::smt
