#include <gtest/gtest.h>

#include <set>

#include "constructions/symbolic_graph.hpp"
#include "oracle/random_models.hpp"
#include "oracle/symbolic_path.hpp"

namespace recount::testing {
namespace {

std::vector<SymbolicEdge> edges_from(const Model& model, const SymbolicNode& node) {
    std::vector<SymbolicEdge> edges;
    constructions::each_edge(model, node, Budget(), [&](const SymbolicEdge& edge) { edges.push_back(edge); });
    return edges;
}

SymbolicPath random_path(const Model& model, RandomModels& random) {
    SymbolicPath path;
    path.start.concrete.shared = model.empty_configuration().shared;
    while (path.start.support.size() < model.states.size()) {
        path.start.concrete.agents.push_back(random.one_in(3) ? 1 : 0);
        path.start.support.push_back(random.one_in(2));
    }
    while (path.edges.size() < 12) {
        const std::vector<SymbolicEdge> edges = edges_from(model, path.node(path.edges.size()));
        if (edges.empty()) break;
        path.edges.push_back(edges[random.number(0, static_cast<int>(edges.size()) - 1)]);
    }
    return path;
}

bool has_bad_pair(const SymbolicPath& path) {
    for (std::size_t state = 0; state < path.start.support.size(); ++state) {
        bool left = false;
        for (std::size_t i = 1; i <= path.edges.size(); ++i) {
            if (left && path.node(i).support[state]) return true;
            left = left || (path.node(i - 1).support[state] && !path.node(i).support[state]);
        }
    }
    return false;
}

void expect_member(const Configuration& configuration, const SymbolicNode& node, Count copies) {
    for (std::size_t state = 0; state < node.support.size(); ++state) {
        const Count beyond = configuration.agents[state] - node.concrete.agents[state];
        EXPECT_TRUE(node.support[state] ? beyond >= copies : beyond == 0);
    }
}

TEST(SymbolicPaths, InNormalFormAreStillPathsWithTheSameEnds) {
    int changed = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        RandomModels random(seed);
        const Model model = parse(random.model(random.kind(), 4)).model;
        const SymbolicPath path = random_path(model, random);
        const SymbolicPath normal = normal_form(path);
        changed += has_bad_pair(path) ? 1 : 0;
        EXPECT_FALSE(has_bad_pair(normal));
        EXPECT_TRUE(normal.start == path.start && normal.node(normal.edges.size()) == path.node(path.edges.size()));
        for (std::size_t i = 0; i < normal.edges.size(); ++i) {
            EXPECT_TRUE(std::ranges::any_of(edges_from(model, normal.node(i)), [&](const SymbolicEdge& edge) {
                return edge.step == normal.edges[i].step && edge.to == normal.edges[i].to;
            })) << seed;
        }
    }
    EXPECT_GT(changed, 30);
}

TEST(SymbolicPaths, BecomeRealRuns) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        RandomModels random(seed);
        const Model model = parse(random.model(random.kind(), 4)).model;
        const SymbolicPath path = random_path(model, random);
        const recount::Run run = realise(model, path, 3);
        EXPECT_FALSE(replay(model, run)) << seed;
        expect_member(run.start, path.start, 3);
        expect_member(run.end, path.node(path.edges.size()), 3);
    }
}

TEST(SymbolicGraph, HasTheEdgeThatThePapersFigureLeavesOut) {
    const Model model = parse("q1 -> q1 : !a\nq1 -> q2 : ?a\nq2 -> q1 : !b\nq2 -> q3 : ?b").model;
    std::set<std::vector<bool>> targets;
    for (const SymbolicEdge& edge : edges_from(model, {{{0, 0, 0}}, {false, true, false}})) {
        targets.insert(edge.to.support);
    }
    EXPECT_EQ(targets, (std::set<std::vector<bool>>{
                           {true, false, false}, {true, true, false}, {true, false, true}, {true, true, true}}));
    // Ten multisets of at most two agents, and eight supports.
    EXPECT_EQ(constructions::symbolic_graph(model, 2, *constant_set(true), Budget()).nodes.size(), 80U);
}

}  // namespace
}  // namespace recount::testing
