// Z3's step relation and sets against explicit search.

#include "encodings/steps.hpp"

#include <gtest/gtest.h>

#include "encodings/members.hpp"
#include "oracle/configuration_graph.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

/// Every step from one configuration that the relation allows, with where it ends.
std::vector<Run> allowed_steps(smt::Session& session, const Model& model, const Configuration& from,
                               smt::Firings firings, const SetPtr& region = {}) {
    const smt::AnyStep step(model, smt::Terms(session, from), model.rule_ids(), "", firings, region);
    z3::solver solver = session.new_solver();
    solver.add(step.possible);
    std::vector<Run> runs;
    while (session.satisfiable(solver)) {
        const z3::model solution = solver.get_model();
        if (const auto taken = step.value(model, solution))
            runs.push_back({from, {*taken}, step.after.value(solution)});
        z3::expr_vector same(session.context());
        for (const smt::Use& use : step.uses) same.push_back(use.count == solution.eval(use.count, true));
        solver.add(!smt::all(same));
    }
    return runs;
}

std::size_t any_index(RandomModels& random, const ConfigurationGraph& graph) {
    return static_cast<std::size_t>(random.number(0, static_cast<int>(graph.configurations().size()) - 1));
}

TEST(Steps, EverySingleFiringIsAllowedAndEveryAllowedStepIsARun) {
    const Budget budget;
    smt::Session session(budget, nullptr);
    int repeated = 0;
    for (std::uint64_t seed = 0; seed < 700; ++seed) {
        RandomModels random(seed);
        const std::string text = random.any_model(3);
        const Document document = parse(text);
        const Model& model = document.model;
        const ConfigurationGraph graph(model, random.number(1, 6));
        const Configuration& from = graph.configurations()[any_index(random, graph)];
        const std::string outside = seed % 3 == 0 ? random.linear_condition() : random.condition();
        const SetPtr region = random.one_in(2) ? nullptr : negation(parse_set(document, outside));
        const ConfigurationGraph::Members inside = graph.members(region);
        std::set<std::pair<RuleId, Configuration>> expected;
        for (const RuleId id : model.rule_ids()) {
            if (model.rules[id].is_reception() || !inside[graph.index_of(from)]) continue;
            for (const Configuration& to : outcomes(model, model.rules[id], from)) {
                if (inside[graph.index_of(to)]) expected.emplace(id, to);
            }
        }
        std::set<std::pair<RuleId, Configuration>> single;
        const smt::Firings firings = seed % 4 == 0 ? smt::Firings::one : smt::Firings::many;
        for (const recount::Run& run : allowed_steps(session, model, from, firings, region)) {
            const auto visited = visited_by(model, run);
            ASSERT_TRUE(visited) << seed << '\n' << text;
            for (const Configuration& each : *visited) EXPECT_TRUE(inside[graph.index_of(each)]) << seed;
            if (run.steps[0].times == 1) single.emplace(run.steps[0].rule, run.end);
            EXPECT_TRUE(run.steps[0].times == 1 || firings == smt::Firings::many) << seed;
            repeated += run.steps[0].times > 2 ? 1 : 0;
        }
        EXPECT_EQ(single, expected) << seed << '\n' << text;
    }
    EXPECT_GT(repeated, 100);
}

TEST(Steps, ARuleRepeatsUpToAGapInItsGuardOnlyIfThatCannotBeJumped) {
    const Budget budget;
    smt::Session session(budget, nullptr);
    const auto most_firings = [&](const std::string& rule) {
        const Document document = parse("shared flag: 0..1\nstates a, b, c\n" + rule);
        Count most = 0;
        for (const recount::Run& run : allowed_steps(session, document.model, {{9, 0, 1}, {{}}}, smt::Firings::many)) {
            most = std::max(most, run.steps[0].times);
        }
        return most;
    };
    EXPECT_EQ(most_firings("a -> b if b <= 3"), 4);
    EXPECT_EQ(most_firings("a -> b if a >= 2 & (c = 0 | b <= 4)"), 5);
    EXPECT_EQ(most_firings("a -> b if a >= 6 | b <= 1"), 3);
    EXPECT_EQ(most_firings("a -> b if b <= 2 | b >= 4"), 1);
    EXPECT_EQ(most_firings("a -> b if flag = 0 do flag := 1"), 1);
    EXPECT_EQ(most_firings("a -> b do flag := 1"), 9);
    EXPECT_EQ(most_firings("a, a -> b, a"), 8);
}

TEST(Terms, ASpentBudgetStopsTheWritingOfSetsAndSteps) {
    const Document document = parse("a -> b");
    Budget budget;
    smt::Session session(budget, nullptr);
    const smt::Terms point(session, document.model, "x");
    z3::solver solver = session.new_solver();
    budget.stop("enough");
    EXPECT_THROW(static_cast<void>(point.in(*parse_set(document, "a = 1 | a = 3"))), LimitReached);
    EXPECT_THROW(smt::AnyStep(document.model, point, {RuleId{0}}, "", smt::Firings::many), LimitReached);
    EXPECT_THROW(session.add(solver, point.size(document.model) >= 0), LimitReached);
}

TEST(Members, TheSmallestIsThatOfExplicitSearch) {
    int found = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        RandomModels random(seed);
        const Document document = parse(random.any_model(3));
        std::string text = '(' + random.linear_condition();
        text += ") & " + random.cube();
        const SetPtr set = parse_set(document, text);
        const std::optional<Configuration> member = smt::smallest_member(document.model, set, Budget());
        for (Count size = 0; size <= (member ? document.model.size_of(*member) : 5); ++size) {
            const ConfigurationGraph graph(document.model, size);
            const ConfigurationGraph::Members members = graph.members(set);
            const bool there = member && document.model.size_of(*member) == size;
            EXPECT_TRUE(there ? members[graph.index_of(*member)] : std::ranges::count(members, true) == 0) << text;
        }
        found += member ? 1 : 0;
    }
    EXPECT_GT(found, 5);
}

}  // namespace
}  // namespace recount::testing
