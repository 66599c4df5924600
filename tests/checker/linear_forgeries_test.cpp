// Evidence for false claims by the rules that rest on refutations. Each forgery has a twin that is true and accepted,
// so the refusal is for the fault. The checker gets every refutation that exists.

#include <gtest/gtest.h>

#include "language/reader.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"

namespace recount::testing {
namespace {

constexpr std::string_view has_solution = "should have no solution has one";

/// Claims that the check of the text holds, with the same evidence for each subquery.
std::string refusal(const std::string& text, const std::function<void(const Document&, Evidence&)>& fill) try {
    const Document document = parse(text);
    const Query& query = document.checks.at(0).query;
    Evidence evidence;
    fill(document, evidence);
    const std::vector subqueries(question_of(document.model, query).subqueries.size(), evidence);
    run_checker(document.model, query, {}, {subqueries}, Budget());
    return "";
} catch (const Refuted& fault) {
    return fault.what();
}

SetId add_set(const Document& document, Evidence& evidence, const std::string& set) {
    return evidence.add(language::read_set(document, Source("set", set)));
}

/// A threshold, if one is given, gets its points.
std::string by_state_equation(const std::string& text, StateEquationProof proof, const std::string& threshold = "") {
    return refusal(text, [&](const Document& document, Evidence& evidence) {
        if (!threshold.empty()) proof.thresholds = {add_set(document, evidence, threshold)};
        evidence.state_equation = proof;
    });
}

std::string by_invariant(const std::string& text, const std::string& invariant) {
    return refusal(text, [&](const Document& document, Evidence& evidence) {
        evidence.linear_invariant = add_set(document, evidence, invariant);
    });
}

void expect_fault(const std::string& refusal, std::string_view fault) {
    EXPECT_NE(refusal.find(fault), std::string::npos) << "refusal: " << refusal;
}

constexpr StateId a{0};
constexpr StateId b{1};

TEST(LinearForgeries, AThresholdThatAResetCrossesBack) {
    const std::string text =
        "shared c: 0..\ncheck {a: *, s: *, r: *} avoids t >= 1 & c = 0\na -> b do c := c + 1\ns -> t if c >= 1\n";
    EXPECT_EQ(by_state_equation(text + "r -> q\n", {}, "c >= 1"), "");
    expect_fault(by_state_equation(text + "r -> q do c := 0\n", {}, "c >= 1"), has_solution);
}

TEST(LinearForgeries, AThresholdThatAReceptionCrossesBack) {
    const std::string text = "check {a: *, s: *, r: *} avoids t >= 1 & b = 0\na -> b\ns -> t if b >= 1\nr -> q : !m\n";
    EXPECT_EQ(by_state_equation(text + "a -> q : ?m\n", {}, "b >= 1"), "");
    expect_fault(by_state_equation(text + "b -> q : ?m\n", {}, "b >= 1"), has_solution);
}

TEST(LinearForgeries, AThresholdThatIsNeededAndLacksItsPoints) {
    const std::string text = "shared c: 0..\ncheck {a: *} avoids b >= 1\na -> b if c >= 1 do c := c + 1\n";
    EXPECT_EQ(by_state_equation(text, {}, "c >= 1"), "");
    expect_fault(by_state_equation(text, {}), has_solution);
    expect_fault(by_state_equation(text, {.ordered = {{0, 5}}}, "c >= 1"), "a point is out of range");
}

TEST(LinearForgeries, ATrapThatIsNone) {
    const StateEquationProof proof{.traps = {{Direction::forward, {a}}}};
    const std::string text = "states a, b, s, t\ncheck {a: 1.., s: *} avoids a = 0\n";
    EXPECT_EQ(by_state_equation(text + "a, a -> a, b\n", proof), "");
    for (const char* rules : {"a -> b\n", "a -> ()\n", "s -> t : !m\na -> b : ?m\n", "s -> t : !!m\na -> b : ?m\n",
                              "s -> t : !m if a >= 1\na -> b : ?m\n"})
        expect_fault(by_state_equation(text + rules, proof), "can empty a trap");
    expect_fault(by_state_equation(text + "a -> b\n", {.traps = {{Direction::forward, {a}, {}, {RuleId{0}}}}}),
                 has_solution);
}

TEST(LinearForgeries, ASiphonThatIsNone) {
    const StateEquationProof proof{.traps = {{Direction::backward, {a}}}};
    const std::string text = "states a, b\ncheck {b: *} avoids a >= 1\n";
    EXPECT_EQ(by_state_equation(text + "a, b -> a, a\n", proof), "");
    expect_fault(by_state_equation(text + "b, b -> a, a\n", proof), "fill a siphon");
}

TEST(LinearForgeries, TooFewListeners) {
    const std::string text = "states a, b, s, t\ncheck {a: 2, s: 1} avoids b >= 2\ns -> t : !m\na -> b : ?m\n";
    expect_fault(by_state_equation(text, {.hearing_bounds = {{LetterId{0}, {a}, 1}}}), has_solution);
}

TEST(LinearForgeries, ARankThatALaterRuleRaises) {
    const std::string text = "states a, b, c\ncheck {a: 1..} ensures eventually always a = 0\na -> b\n";
    const auto by_layer = [&](const std::string& rules, Layer layer) {
        return by_state_equation(text + rules, {.layering = Layering{{}, {std::move(layer)}}});
    };
    const Layer never_raised{{RuleId{0}}, {{a, 1}}};
    const Layer never_enabled{{RuleId{0}}, {{a, 1}}, Layer::Reason::never_enabled};
    EXPECT_EQ(by_layer("b -> c\n", never_raised), "");
    EXPECT_EQ(by_layer("b -> c\n", never_enabled), "");
    expect_fault(by_layer("b -> a\n", never_raised), "a later rule raises the rank");
    expect_fault(by_layer("b -> a\n", never_enabled), has_solution);
    expect_fault(by_layer("b -> a\n", {{RuleId{0}}, {{b, 1}}}), "does not lower its rank");
    expect_fault(by_layer("b -> a\n", {{RuleId{0}, RuleId{1}}, {{a, 1}}}), "does not lower its rank");
    expect_fault(by_layer("b -> b : !m\nb -> a : ?m\n", never_raised), "a model with broadcasts");
}

TEST(LinearForgeries, AnInvariantThatFailsOneOfItsThreeConditions) {
    const std::string text = "check {a: *, b: *} & a > b avoids a = 0\na, b -> c, c\n";
    EXPECT_EQ(by_invariant(text, "a > b"), "");
    for (const char* invariant : {"a > b + 1", "a >= 1", "a >= b"})
        expect_fault(by_invariant(text, invariant), has_solution);
    expect_fault(by_invariant(text + "c -> c : !m\na -> c : ?m\n", "a > b"), has_solution);
}

}  // namespace
}  // namespace recount::testing
