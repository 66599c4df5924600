// Agreement on models in which agents come and go, or that have counters, parameters or linear guards.

#include <gtest/gtest.h>

#include "oracle/cross_check.hpp"
#include "oracle/judge.hpp"
#include "oracle/random_thresholds.hpp"
#include "oracle/tuning.hpp"

namespace recount::testing {
namespace {

void expect_agreement(const std::string& text, const Opinions& opinions, Tally& tally) {
    const Tuning tuning = opinions.variant % 2 == 0 ? Tuning() : Tuning(opinions.variant);
    if (const auto found = difference(text, opinions, tally))
        ADD_FAILURE() << *found << '\n' << tuning.text() << '\n' << shrunk(text, opinions);
}

Tally compare_general_cases(std::uint64_t first, std::uint64_t cases, Opinions opinions) {
    Tally tally;
    for (opinions.variant = first; opinions.variant < first + cases; ++opinions.variant)
        expect_agreement(RandomModels(opinions.variant).general_case(3), opinions, tally);
    return tally;
}

TEST(GeneralAgreement, TheNativeMethodsMatchExplicitSearch) {
    EXPECT_TRUE(given_time([](double patience) {
        const Tally tally = compare_general_cases(0, 80, {.most_agents = 3, .proof = true, .patience = patience});
        EXPECT_LT(tally.inconclusive, 50U);
        return tally.settled > 50;
    }));
}

TEST(GeneralAgreement, Z3ProvesTheAnswersAndIsNeverWrongAlone) {
    EXPECT_TRUE(given_time([](double patience) {
        const Tally tally = compare_general_cases(
            100, 20, {.most_agents = 3, .proof = true, .obligations = true, .smt = true, .patience = patience});
        return tally.proved_by_z3 > 20 && tally.smt_decided > 2;
    }));
}

TEST(GeneralAgreement, AWholeCheckClaimsProbabilityOneOnlyOfBoundedSystems) {
    EXPECT_TRUE(given_time([](double patience) {
        Tally tally;
        for (std::uint64_t seed = 0; seed < 25; ++seed) {
            RandomModels random(seed);
            const Features features{.departures = true, .arrivals = true, .counters = seed % 2 == 0};
            const std::string text =
                concatenated({random.general_model(features, 3), "check: ", random.finite_cube(), " ensures ",
                              seed % 3 == 0 ? "eventually always " : "eventually ", random.condition(), "\n"});
            expect_agreement(
                text, {.most_agents = 3, .proof = true, .interrupt_after = 0.3, .variant = 1, .patience = patience},
                tally);
        }
        EXPECT_GT(tally.growing, 2U);
        return tally.whole_verdicts > 10;
    }));
}

TEST(GeneralAgreement, ThresholdProtocolsMatchExplicitSearchAndFixedParameters) {
    EXPECT_TRUE(given_time([](double patience) {
        Tally tally;
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            RandomModels random(seed);
            const std::string text = random_threshold_protocol(random);
            const std::uint64_t flow = smt_methods.size() - 1;
            Opinions opinions{.proof = true, .smt = true, .variant = flow, .patience = patience};
            if (seed % 2 == 0) opinions.fixed = random_threshold_parameters(random);
            expect_agreement(text, opinions, tally);
        }
        return tally.smt_decided > 5 && tally.fixed > 2;
    }));
}

TEST(PartialSearch, RefutesWithoutConfirming) {
    const Document document = parse(
        "a -> a, a\na -> b\nb, b -> ()\ncheck {a: 1} reaches b = 3\ncheck {a: 1} reaches b = 99\n"
        "check {b: 3} ensures eventually b = 0\ncheck {a: 1} ensures eventually a = 0\n");
    const auto judge = [&](std::size_t check) { return Judge(document.model, document.checks[check].query, 3); };
    EXPECT_TRUE(judge(0).has_seen_witness());
    EXPECT_THROW(judge(0).answer({}), Refuted);
    EXPECT_FALSE(judge(1).has_seen_witness() || judge(1).is_conclusive());
    EXPECT_TRUE(judge(2).has_seen_witness() && judge(2).is_conclusive() && !judge(2).has_seen_growth());
    EXPECT_THROW(judge(3).verdict({.verdict = Verdict::holds}), Refuted);
}

}  // namespace
}  // namespace recount::testing
