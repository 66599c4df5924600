// The checker's parts against explicit search, and against arguments that are wrong in just one way.

#include <gtest/gtest.h>

#include "checker/kernel/measure.hpp"
#include "checker/rules/bounds.hpp"
#include "checker/rules/derivations.hpp"
#include "checker/rules/inductiveness.hpp"
#include "checker/rules/run.hpp"
#include "model/analysis/membership.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"
#include "verify/certificate.hpp"

namespace recount::testing {
namespace {

/// A model and some sets, as both the oracle and the checker see them. The levels are in the order of the states.
struct CheckerBench {
    CheckerBench(const std::string& model, const std::vector<std::string>& texts)
        : document(parse(model)),
          sets(parsed(texts)),
          certificate(
              verify::certificate_of(document.model, evaluated(make_set(Junction{false, sets}), {}), {{Evidence{}}})),
          system(certificate),
          bounds(system, certificate.subqueries[0], [] {}),
          images(system, bounds.diagrams, [&](const checker::Rule& rule, checker::Approximation) {
              return bounds.exactly(system.listed(rule.guard));
          }) {}

    [[nodiscard]] std::vector<SetPtr> parsed(const std::vector<std::string>& texts) const {
        std::vector<SetPtr> result;
        for (const std::string& text : texts) result.push_back(parse_set(document, text));
        return result;
    }

    [[nodiscard]] checker::Id id(std::size_t i) const {
        return system.listed(certificate.sets[certificate.query.left].operands[i]);
    }
    checker::Ref diagram(std::size_t i) { return bounds.exactly(id(i)); }
    [[nodiscard]] bool has(checker::Ref set, const Configuration& c) const { return bounds.diagrams.contains(set, c); }

    checker::Ref image(checker::Ref set, std::size_t position, bool forward) {
        const checker::Rule& rule = certificate.model.rules[position];
        if (rule.signal == Signal::none) return images.image(set, images.without_receivers(rule, forward));
        const checker::Hearing hearing = images.hearing(rule, forward, [](const Move&) { return true; });
        return images.image(set, images.with_receivers(rule, hearing, forward));
    }

    Document document;
    std::vector<SetPtr> sets;
    checker::Certificate certificate;
    checker::System system;
    checker::Bounds bounds;
    checker::Images images;
};

TEST(CheckerParts, ImagesAreThoseOfSingleSteps) {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        RandomModels random(seed);
        const std::string text = random.any_model(4);
        CheckerBench bench(text, {random.one_in(2) ? random.cube() : random.condition()});
        const Model& model = bench.document.model;
        const ConfigurationGraph graph(model, random.number(2, 4));
        const auto& all = graph.configurations();
        const std::vector<bool> members = graph.members(bench.sets[0]);
        for (const RuleId rule : model.rule_ids()) {
            if (model.rules[rule].is_reception()) continue;
            std::vector<bool> after(all.size());
            std::vector<bool> before(all.size());
            for (std::size_t i = 0; i < all.size(); ++i) {
                for (const Configuration& next : outcomes(model, model.rules[rule], all[i])) {
                    if (members[i]) after[graph.index_of(next)] = true;
                    if (members[graph.index_of(next)]) before[i] = true;
                }
            }
            const checker::Ref image = bench.image(bench.diagram(0), rule, true);
            const checker::Ref origin = bench.image(bench.diagram(0), rule, false);
            for (std::size_t i = 0; i < all.size(); ++i) {
                ASSERT_EQ(bench.has(image, all[i]), after[i]) << seed << " rule " << rule;
                ASSERT_EQ(bench.has(origin, all[i]), before[i]) << seed << " rule " << rule;
            }
        }
    }
}

TEST(CheckerParts, TheFirstCrossingRuleIsFoundDespiteTheShortcuts) {
    int closed = 0;
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        RandomModels random(seed);
        const std::string text = random.any_model(5);
        CheckerBench bench(text, {random.one_in(2) ? random.open_cube() : random.condition(),
                                  random.one_in(2) ? "true" : random.condition()});
        checker::Diagrams& diagrams = bench.bounds.diagrams;
        const checker::Ref inside = bench.diagram(0) ^ static_cast<checker::Ref>(random.number(0, 1));
        const checker::Ref from = diagrams.both(inside, bench.diagram(1));
        const checker::Ref to = diagrams.both(checker::complement(inside), bench.diagram(1));
        std::optional<checker::Id> first;
        for (const RuleId rule : bench.document.model.rule_ids()) {
            if (first || bench.document.model.rules[rule].is_reception()) continue;
            if (diagrams.both(bench.image(from, rule, true), to) != checker::no_points) first = rule;
        }
        closed += first ? 0 : 1;
        ASSERT_EQ(checker::crossing_rule(bench.images, from, to, random.one_in(2)), first) << seed;
    }
    EXPECT_TRUE(closed > 50 && closed < 550) << closed;
}

TEST(CheckerParts, LinearConditionsAndDeadlockAreExactOnFiniteSets) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        RandomModels random(seed);
        const std::string text = random.any_model(4);
        const std::string condition = seed % 4 == 0 ? "deadlock" : random.linear_condition();
        CheckerBench bench(text, {"size = 5", "size = 5 & (" + condition + ")"});
        const ConfigurationGraph graph(bench.document.model, 5);
        const std::vector<bool> members = graph.members(bench.sets[1]);
        const checker::Ref set = bench.diagram(1);
        for (std::size_t i = 0; i < members.size(); ++i)
            ASSERT_EQ(bench.has(set, graph.configurations()[i]), members[i]) << seed;
        EXPECT_EQ(checker::count_of(bench.bounds.diagrams, set), std::to_string(std::ranges::count(members, true)));
    }
}

TEST(CheckerParts, RepeatedFiringsAreReplayedLikeSingleOnes) {
    int possible = 0;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        RandomModels random(seed);
        const std::string text = random.any_model(3);
        CheckerBench bench(text, {random.one_in(2) ? "true" : "!(" + random.linear_condition() + ")"});
        const Model& model = bench.document.model;
        for (const RuleId rule : model.rule_ids()) {
            if (model.rules[rule].is_reception()) continue;
            recount::Run run{model.empty_configuration(), {{rule, random.number(1, 5)}}};
            for (Count& count : run.start.agents) count = random.one_in(3) ? 0 : random.number(0, 7);
            apply(model, run.steps[0], run.end = run.start);
            const auto visited = visited_by(model, run);
            const auto is_within = [&](const Configuration& c) { return contains(*bench.sets[0], c); };
            const bool expected = visited && std::ranges::all_of(*visited, is_within);
            const checker::Run plain{0, false, {}, run.start, {{rule, run.steps[0].times}}, run.end};
            bool accepted = true;
            try {
                checker::check_run(bench.system, {.moves = true, .within = bench.id(0)}, plain, {}, [] {});
            } catch (const checker::Refusal&) {
                accepted = false;
            }
            ASSERT_EQ(accepted, expected) << seed << " rule " << rule;
            possible += expected ? 1 : 0;
        }
    }
    EXPECT_GT(possible, 100);
}

/// The fault of derivations over these sets, from the first set to the last; empty if there is none.
std::string derivation_fault(const std::string& model, const std::vector<std::string>& sets,
                             const std::vector<Derivation>& derivations, bool confined = false) {
    CheckerBench bench(model, sets);
    std::vector<checker::Ref> nodes;
    for (std::size_t i = 0; i < sets.size(); ++i) nodes.push_back(bench.diagram(i));
    try {
        const auto last = static_cast<NodeId>(sets.size() - 1);
        checker::check_derivations(bench.images, nodes, {NodeId{0}, last, NodeId{1}, derivations}, true, confined);
    } catch (const checker::Refusal& fault) {
        return fault.what();
    }
    return "";
}

using Premise = Link::Premise;

Link link_by(StepKind kind, Premise premise, std::uint32_t grown, std::uint32_t closed) {
    return {kind, premise, NodeId{grown}, NodeId{closed}};
}

StepKind whole(std::uint32_t rule) { return {StepKind::Form::whole, RuleId{rule}}; }

Derivation chain(std::uint32_t from, std::uint32_t level, const Link& link) { return {NodeId{from}, {link}, level}; }

TEST(CheckerParts, AnInductionNeedsACountThatChanges) {
    const std::vector<Derivation> repeat{chain(0, 0, link_by(whole(0), Premise::grown, 1, 1))};
    EXPECT_EQ(derivation_fault("states a, b\na -> b", {"{a: *}", "true"}, repeat), "");
    EXPECT_EQ(derivation_fault("states a, b\nb -> b", {"{a: *}", "true"}, repeat), "a derivation argues in a circle");
    // Here the step is undone by a receiver.
    EXPECT_EQ(derivation_fault("states a, b\na -> b : !m\nb -> a : ?m", {"false", "b >= 1"}, repeat),
              "a derivation argues in a circle");
    // And here by the steps from `grown` to `closed`.
    EXPECT_EQ(derivation_fault("states a, b\na -> b\nb -> a", {"false", "{b: 1}", "size = 1"},
                               {chain(1, 0, link_by(whole(1), Premise::before, 2, 2)),
                                chain(0, 0, link_by(whole(0), Premise::closed, 1, 2))}),
              "a derivation argues in a circle");
}

TEST(CheckerParts, AFactIsNotUsedUnderALevelThatItTests) {
    const std::vector<std::string> sets{"a = 1 & b = 1 & c = 0", "b = 1 & c = 0", "b + c = 1", "a = 1 & b + c = 1"};
    const std::vector<Derivation> below{chain(1, 0, link_by(whole(0), Premise::before, 2, 2))};
    EXPECT_EQ(derivation_fault("states a, b, c\nb -> c", sets, below), "");
    const std::vector<std::string> apart{"a = 0 & b = 1 & c = 0", "b = 1 & c = 0", "b = 1 & c <= 1",
                                         "a = 0 & b = 1 & c <= 1"};
    EXPECT_EQ(derivation_fault("states a, b, c\na -> c", apart, below),
              "no derivation shows that a lower bound is reached");
}

TEST(CheckerParts, AGuardMustHoldWhateverTheLevelsAboveTheDerivation) {
    const std::vector<std::string> sets{"a = 0 & b = 1 & c = 1", "b = 1 & c = 1", "b + c = 2 & b <= 1",
                                        "a = 0 & b + c = 2 & b <= 1"};
    for (const checker::Id level : {0, 1}) {
        const std::vector<Derivation> below{chain(1, level, link_by(whole(0), Premise::before, 2, 2))};
        EXPECT_EQ(derivation_fault("states a, b, c\nb -> c if a + c >= 1", sets, below).empty(), level == 1);
        EXPECT_NE(derivation_fault("states a, b, c\nb -> c if a + c >= 2", sets, below), "");
    }
}

TEST(CheckerParts, AFreeMoveNeedsFreeRules) {
    const std::vector<std::string> sets{"{a: 1}", "{a: 1} | {c: 1}"};
    const StepKind a_to_c{.form = StepKind::Form::free_move, .from = StateId{0}, .to = StateId{2}};
    const std::vector<Derivation> move{chain(0, 0, link_by(a_to_c, Premise::before, 1, 1))};
    const std::string start = "states a, b, c\nshared x: 0..1\na -> b : !m\n";
    EXPECT_EQ(derivation_fault(start + "b -> c", sets, move), "");
    EXPECT_NE(derivation_fault(start + "b -> c", sets, move, true), "");
    for (const char* rule :
         {"c -> b", "b -> c : ?m", "b -> c if x = 1", "b -> c do x := 1", "b, b -> c, b", "b -> c : !!m"}) {
        EXPECT_EQ(derivation_fault(start + rule, sets, move), "a derivation has a free move that no rules make")
            << rule;
    }
}

}  // namespace
}  // namespace recount::testing
