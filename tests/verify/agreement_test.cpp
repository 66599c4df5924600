#include <gtest/gtest.h>

#include "engine/conserved.hpp"
#include "oracle/cross_check.hpp"
#include "oracle/random_locks.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"
#include "oracle/tuning.hpp"

namespace recount::testing {
namespace {

enum class Models : std::uint8_t { of_the_paper, any };

Tally compare_cases(std::uint64_t cases, Models models, std::string (RandomModels::*query)(), Opinions opinions) {
    Tally tally;
    for (opinions.variant = 0; opinions.variant < cases; ++opinions.variant) {
        RandomModels random(opinions.variant);
        std::string text = models == Models::any ? random.model(random.features(), 4) : random.model(random.kind(), 5);
        text += "check: " + (random.*query)() + '\n';
        if (opinions.interrupt_after) opinions.interrupt_after = random.number(0, 100) * 1e-4;
        const Tuning tuning = opinions.variant % 2 == 0 ? Tuning() : Tuning(opinions.variant);
        if (const auto found = difference(text, opinions, tally)) {
            ADD_FAILURE() << *found << '\n' << tuning.text() << '\n' << shrunk(text, opinions);
        }
    }
    return tally;
}

/// Expects agreement, and that more than `least` of the cases or answers are counted under `counter`.
void expect_more_than(std::size_t least, std::size_t Tally::*counter, std::uint64_t cases, Models models,
                      std::string (RandomModels::*query)(), Opinions opinions) {
    std::size_t counted = 0;
    given_time([&](double patience) {
        opinions.patience = patience;
        counted = compare_cases(cases, models, query, opinions).*counter;
        return counted > least;
    });
    EXPECT_GT(counted, least);
}

TEST(Agreement, ThePapersQueriesMatchExplicitSearch) {
    EXPECT_EQ(compare_cases(1000, Models::of_the_paper, &RandomModels::query, {.proof = true}).settled, 1000U);
}
TEST(Agreement, PropertiesMatchBottomComponents) {
    expect_more_than(250, &Tally::settled, 300, Models::of_the_paper, &RandomModels::property_query, {.proof = true});
}
TEST(Agreement, EveryKindOfRuleMatchesExplicitSearch) {
    expect_more_than(200, &Tally::settled, 300, Models::any, &RandomModels::any_query, {.proof = true});
}
TEST(Agreement, LocksAreDecidedFromInfiniteStarts) {
    EXPECT_TRUE(given_time([](double patience) {
        Tally tally;
        for (std::uint64_t seed = 0; seed < 60; ++seed) {
            RandomModels random(seed);
            const std::string text = random_lock(random);
            const Tuning tuning = seed % 2 == 0 ? Tuning() : Tuning(seed);
            const Opinions opinions{.proof = true, .obligations = seed % 6 == 0, .seconds = 2, .patience = patience};
            EXPECT_EQ(difference(text, opinions, tally).value_or(""), "") << tuning.text() << '\n' << text;
        }
        return tally.settled >= 57;
    }));
}

// With so poor a guess, the cuts change from round to round, and some classes are left that no step reaches any more.
TEST(Agreement, EveryClassOfTheInvariantHasACase) {
    const Tuning cap("first_cap", 1);
    const Tuning sizes("sampled_sizes", 1);
    Tally tally;
    const std::string text =
        "states free held q0 q1 q2 q3 q4\nshared lock: 0..1\nshared flag: 0..1\n"
        "q0, free -> q1, held\nq1, held -> q0, free\nq2, free -> q3, held\n"
        "check: finite post*({q0: 1.., q2: 1.., free: 1..}) & deadlock\n";
    EXPECT_EQ(difference(text, {.proof = true, .seconds = 300}, tally).value_or(""), "");
    EXPECT_EQ(tally.settled, 1U);
}

TEST(Agreement, Z3ProvesTheAnswersToo) {
    expect_more_than(50, &Tally::proved_by_z3, 50, Models::any, &RandomModels::any_query,
                     {.most_agents = 2, .proof = true, .obligations = true});
}
TEST(Agreement, TheSymbolicGraphIsAThirdOpinion) {
    EXPECT_GT(compare_cases(400, Models::of_the_paper, &RandomModels::cube_query, {.graph = true}).graph, 350U);
}
TEST(Agreement, Z3AloneIsNeverWrongOnCubes) {
    for (const Models models : {Models::of_the_paper, Models::any}) {
        expect_more_than(15, &Tally::smt_decided, 8 * smt_methods.size(), models, &RandomModels::cube_query,
                         {.smt = true});
    }
}
TEST(Agreement, Z3sEvidenceSatisfiesTheChecker) {
    expect_more_than(10, &Tally::smt_certified, 8 * smt_methods.size(), Models::any, &RandomModels::cube_query,
                     {.smt = true});
}
TEST(Agreement, Z3AloneExploresEveryQuery) {
    expect_more_than(40, &Tally::smt_informative, 60, Models::any, &RandomModels::any_query, {.smt = true});
}

TEST(Agreement, AGoalWithACountLeftOutIsTheSameGoal) {
    const Tuning tuning("large_goal_count", 0);
    Tally tally;
    int changed = 0;
    for (std::uint64_t seed = 0; changed < 60 && seed < 1000; ++seed) {
        RandomModels random(seed);
        std::string text = random.any_model(4);
        const std::string start = random.finite_cube();
        text += "check: cutoff " + start + " to " + (random.one_in(4) ? start : random.finite_cube()) + '\n';
        const Document document = parse(text);
        if (!engine::simplified_question(document.model, document.checks[0].query).changed_goal) continue;
        const Opinions opinions{.most_agents = 5, .proof = true, .obligations = ++changed % 6 == 0};
        EXPECT_EQ(difference(text, opinions, tally).value_or(""), "") << text;
    }
    EXPECT_EQ(changed, 60);
}

TEST(Decidability, ACutoffIsFiniteOnlyIfItsStartIs) {
    const auto decidable_from = [](const std::string& start) {
        const Document document = parse("a, a -> b, b\ncheck cutoff " + start + " ensures size <= 3 leads to b >= 1");
        return is_decidable(document.model, question_of(document.model, document.checks[0].query));
    };
    EXPECT_FALSE(decidable_from("{a: *}"));
    EXPECT_TRUE(decidable_from("{a: 9}"));
}

TEST(Decidability, WhetherALinearConditionIsFiniteGetsTheDefaultTimeLimit) {
    const auto decidable = [](const std::string& query) {
        const Document document = parse("a -> b\ncheck " + query);
        return is_decidable(document.model, question_of(document.model, document.checks[0].query));
    };
    EXPECT_FALSE(decidable("finite (a - b) % 3 = 0"));
    EXPECT_TRUE(decidable("finite (a - b) % 3 = 0 & size <= 9"));
    EXPECT_TRUE(decidable("finite a + b >= 3"));
    EXPECT_TRUE(decidable("empty (a - b) % 3 = 0"));
}

TEST(Agreement, SpacerCanBeCutOffAtAnyMoment) {
    int cut_off = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        RandomModels random(seed);
        std::string text = random.model(random.kind(), 5);
        text += "check: " + random.cube_query();
        const Document document = parse(text);
        const Question question = question_of(document.model, document.checks[0].query);
        const portfolio::Lane lane =
            z3_alone(document.model, question, {.smt_method = "chc"}, Budget(nullptr, random.number(0, 400) * 1e-4));
        EXPECT_TRUE(lane.result || !lane.reason.empty()) << text;
        cut_off += lane.result ? 0 : 1;
    }
    EXPECT_GT(cut_off, 0);
}

TEST(Threads, AnInterruptedRunIsUnknownOrRight) {
    EXPECT_GT(
        compare_cases(80, Models::any, &RandomModels::any_query, {.most_agents = 2, .interrupt_after = 0}).interrupted,
        0U);
}

}  // namespace
}  // namespace recount::testing
