#include "constructions/simulation.hpp"

#include <gtest/gtest.h>

#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"
#include "report/estimate.hpp"

namespace recount::testing {
namespace {

Estimate simulated(const Document& document, const std::string& from, const std::string& to, std::uint64_t runs,
                   std::uint64_t steps) {
    const Box box = as_boxes(document.model, *parse_set(document, from), 1).value().at(0);
    return constructions::simulate(document.model, {box, parse_set(document, to), runs, steps, 1}, Budget());
}

double share_after_one_step(const std::string& model, const std::string& from, const std::string& to) {
    return static_cast<double>(simulated(parse(model), from, to, 4000, 1).steps.size()) / 4000;
}

TEST(Simulation, CountsTheWaysToChooseTheMoversInOrder) {
    // 4 * 3 ways against 4, and 4 * 2 against 4.
    EXPECT_NEAR(share_after_one_step("a, a -> b, b\na -> c", "{a: 4}", "b >= 1"), 12.0 / 16, 0.03);
    EXPECT_NEAR(share_after_one_step("a, d -> b, d\na -> c", "{a: 4, d: 2}", "b >= 1"), 8.0 / 12, 0.03);
}

TEST(Simulation, AsksAGuardOfTheOtherAgentsAndOfTheOldCounter) {
    const std::string lowering = "shared x: 0.. = 5\na -> c\na -> b ";
    EXPECT_NEAR(share_after_one_step(lowering + "if a = 1 & x = 5 do x := x - 3", "{a: 2}", "b = 1 & x = 2"), 0.5,
                0.03);
    EXPECT_EQ(share_after_one_step(lowering + "if a = 2", "{a: 2}", "b = 1"), 0);
    EXPECT_EQ(share_after_one_step(lowering + "do x := x - 6", "{a: 2}", "b = 1"), 0);
}

TEST(Simulation, StopsInTheMiddleOfAStepOnceTheBudgetIsSpent) {
    // Setting up costs a unit of work for each rule, and so does a step.
    const Document document = parse("states s[0..100000]\ns[i] -> s[i + 1] if i < 100000");
    const Box box = as_boxes(document.model, *parse_set(document, "{s[0]: 1}"), 1).value().at(0);
    const Budget whole;
    const Budget part(whole, 150'000);
    EXPECT_THROW(constructions::simulate(document.model, {box, constant_set(false), 1, 10, 1}, part), LimitReached);
    EXPECT_GE(part.work(), 150'000U);
    EXPECT_LT(part.work(), 160'000U);
}

TEST(Simulation, LetsEverybodyHearAReliableBroadcast) {
    EXPECT_EQ(share_after_one_step("a -> b : !!m\na -> c : ?m", "{a: 9}", "c = 8"), 1);
    EXPECT_NEAR(share_after_one_step("a -> b : !!m\na -> c : ?m\na -> a : ?m", "{a: 3}", "c = 2"), 0.25, 0.03);
    EXPECT_NEAR(share_after_one_step("a -> b : !m\na -> c : ?m\na -> a : ?m", "{a: 2}", "c = 1"), 0.25, 0.03);
}

double mean_interactions(const std::string& model, const std::string& from, const std::string& to) {
    return report::SampleMean(simulated(parse(model), from, to, 4000, 1000).durations.value().interactions).mean;
}

TEST(Simulation, CountsInteractionsAsTheLiteratureDoes) {
    // Leader election takes (n - 1)^2, and an epidemic 2 (n - 1) H(n - 1), or half of that if it spreads both ways.
    EXPECT_NEAR(mean_interactions("l, l -> l, f", "{l: 50}", "l = 1"), 2401, 70);
    EXPECT_NEAR(mean_interactions("l -> f if l >= 1", "{l: 50}", "l = 1"), 2401, 70);
    const double epidemic = 2 * 9 * (7129.0 / 2520);
    EXPECT_NEAR(mean_interactions("i, s -> i, i", "{i: 1, s: 9}", "s = 0"), epidemic, 1);
    EXPECT_NEAR(mean_interactions("s -> i : sees i", "{i: 1, s: 9}", "s = 0"), epidemic, 1);
    EXPECT_NEAR(mean_interactions("i, s -> i, i\ns, i -> i, i", "{i: 1, s: 9}", "s = 0"), epidemic / 2, 0.5);
    EXPECT_EQ(mean_interactions("a, a -> b, b", "{a: 2}", "b = 2"), 1);
    EXPECT_EQ(mean_interactions("a, a -> b, b", "{a: 0}", "b = 0"), 0);
}

TEST(Simulation, ChoosesAPairFirstAndThenOneOfItsRules) {
    // Of 6 ordered pairs, 2 are (a, a), and one of their two rules hits; 2 are (a, b), which miss.
    const Estimate estimate =
        simulated(parse("a, a -> hit, a\na, a -> miss, a\na, b -> miss, b"), "{a: 2, b: 1}", "hit = 1", 4000, 1);
    EXPECT_NEAR(static_cast<double>(estimate.steps.size()) / 4000, 1.0 / 4, 0.03);
    EXPECT_EQ(estimate.durations.value().interactions.size(), estimate.steps.size());
    EXPECT_NEAR(report::SampleMean(estimate.durations.value().parallel_time).mean, 1.5 / 3, 0.03);
}

TEST(Simulation, GivesInteractionsOnlyForPopulationProtocols) {
    for (const std::string rule : {"a -> b", "3*a -> 3*b", "a, a -> b", "a, a -> b, b : !m", "a, a -> b, b if a >= 1",
                                   "a -> b if a >= 2", "shared x: 0..1", "shared x: 0.."}) {
        EXPECT_FALSE(simulated(parse("a, b -> b, b\n" + rule), "{a: 4}", "b >= 1", 1, 1).durations) << rule;
    }
}

TEST(Simulation, GivesStudentsInterval) {
    const report::SampleMean sample({9, 10, 11});
    EXPECT_NEAR(sample.confidence.value().back(), 10 + 4.303 / std::sqrt(3), 0.001);
    EXPECT_FALSE(report::SampleMean({9}).confidence);
}

TEST(Simulation, StaysAmongWhatTheOracleReaches) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        RandomModels random(seed);
        const std::string text = random.model(random.features(), 4);
        const Document document = parse(text);
        const ConfigurationGraph graph(document.model, 3);
        const auto reached = graph.reached_from(graph.members(parse_set(document, "{q0: 2, q1: 1}")));
        std::vector<SetPtr> allowed;
        for (std::size_t i = 0; i < reached.size(); ++i) {
            if (reached[i]) allowed.push_back(make_set(cube_of(graph.configurations()[i])));
        }
        const Box box = as_boxes(document.model, *parse_set(document, "{q0: 2, q1: 1}"), 1).value().at(0);
        EXPECT_TRUE(constructions::simulate(document.model, {box, negation(any_of(allowed)), 5, 20, seed}, Budget())
                        .steps.empty())
            << text;
        EXPECT_EQ(simulated(document, "{q0: 2, q1: 1}", "deadlock", 5, 20).deadlocked, 0U) << text;
    }
}

}  // namespace
}  // namespace recount::testing
