// Invariants against explicit search, as the user would paste them back.

#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "encodings/explain/invariant.hpp"
#include "oracle/configuration_graph.hpp"
#include "oracle/random_models.hpp"
#include "verify/verify.hpp"

namespace recount::testing {
namespace {

CheckResult explained(const Document& document) {
    verify::Settings settings;
    settings.engine = verify::Engine::native;
    settings.explained = &document;
    return verify::check(document.model, document.checks[0], settings, Budget());
}

void expect_inductive(const Document& document, const CheckResult& result) {
    const std::string text = fmt::format("{}", fmt::join(result.invariant, " & "));
    const SetPtr invariant = parse_set(document, text);
    const SetPtr escapes = all_of({post_star(any_of({invariant, result.check.query.left})), negation(invariant)});
    const SetPtr wrong = any_of({escapes, all_of({invariant, result.check.query.right})});
    for (Count size = 0; size <= 4; ++size) {
        EXPECT_EQ(std::ranges::count(ConfigurationGraph(document.model, size).members(wrong), true), 0) << text;
    }
}

TEST(Explain, RandomInvariantsHoldTheStartAreClosedAndMissTheTarget) {
    int found = 0;
    for (std::uint64_t seed = 0; found < 40; ++seed) {
        RandomModels random(seed);
        const bool classic = seed % 2 == 0;
        std::string text = classic ? random.model(random.kind(), 5) : random.model(random.features(), 4);
        text += "check: " + (classic ? random.cube() : random.finite_cube());
        text += " avoids " + (seed % 5 == 0 ? random.linear_condition() : random.condition());
        SCOPED_TRACE(text);
        const Document document = parse(text);
        const CheckResult result = explained(document);
        ASSERT_NE(result.verdict, Verdict::unknown) << result.reason;
        ASSERT_EQ(result.invariant.empty(), result.verdict == Verdict::fails) << result.no_invariant;
        if (result.verdict == Verdict::fails) continue;
        expect_inductive(document, result);
        ++found;
    }
}

TEST(Explain, NamesThatTakeTheWordsOfTheLanguageAreNoObstacle) {
    for (const char* name : {"implies", "forall", "size", "i", "\"7\"", "\"two words\"", "_"}) {
        const Document document = parse(fmt::format(
            "states {0}, off, on[0..1], seen[0..1]\n{0} -> on[x] if on[0] + on[1] = 0\non[0] -> off\noff -> {0}\n"
            "off -> seen[x] if on[x] >= 1 & seen[1 - x] = 0\n"
            "check: {{{0}: 0..4}} avoids on[0] + on[1] >= 2 | on[0] >= 1 & seen[1] >= 1",
            name));
        const CheckResult result = explained(document);
        ASSERT_FALSE(result.invariant.empty()) << name << ": " << result.reason << result.no_invariant;
        expect_inductive(document, result);
    }
}

TEST(Explain, EachOfTheThreeObligationsCanFail) {
    const Document document = parse("states a, b, c\na -> b\nc -> c");
    const Subquery subquery = runs_between(parse_set(document, "{a: 1}"), parse_set(document, "b >= 2"));
    const auto prove = [&](const char* text) {
        smt::prove_invariant(document.model, subquery, *parse_set(document, text), Budget(), nullptr);
    };
    EXPECT_NO_THROW(prove("a + b <= 1"));
    EXPECT_THROW(prove("a + b = 0"), Refuted);
    EXPECT_THROW(prove("b <= 1"), Refuted);
    EXPECT_THROW(prove("a + b <= 2"), Refuted);
}

}  // namespace
}  // namespace recount::testing
