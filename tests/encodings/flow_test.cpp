#include <gtest/gtest.h>

#include "encodings/decide/flow/conserved_sums.hpp"
#include "encodings/decide/flow/induction.hpp"
#include "encodings/decide/flow/layer_proof.hpp"
#include "encodings/decide/methods.hpp"
#include "oracle/judge.hpp"
#include "oracle/random_protocols.hpp"
#include "oracle/solver.hpp"

namespace recount::testing {
namespace {

struct FlowAnswers {
    int empty = 0;
    int witnessed = 0;
};

/// Puts the flow method's answers before explicit search, and counts them.
FlowAnswers judge_flows(std::uint64_t cases, const std::function<std::string(RandomModels&)>& generate) {
    FlowAnswers answers;
    for (std::uint64_t seed = 0; seed < cases; ++seed) {
        RandomModels random(seed);
        const std::string text = generate(random);
        const Document document = parse(text);
        const Query& query = document.checks.front().query;
        const verify::Settings settings{.smt_method = "flow", .patience = seed % 4 == 0 ? 0.1 : 0};
        try {
            const Question question = question_of(document.model, query);
            const portfolio::Lane lane = z3_alone(document.model, question, settings, Budget());
            if (!lane.result) continue;
            Judge(document.model, query, 4).answer(lane.result->answer);
            ++(lane.result->answer.empty ? answers.empty : answers.witnessed);
        } catch (const Refuted& fault) {
            ADD_FAILURE() << fault.what() << '\n' << text;
        }
    }
    return answers;
}

TEST(Flows, EveryKindOfRuleMatchesExplicitSearch) {
    const FlowAnswers answers = judge_flows(100, [](RandomModels& random) {
        const std::string model = random.any_model(4);
        return model + "check: " + random.cube_query();
    });
    EXPECT_GT(answers.empty, 25);
    EXPECT_GT(answers.witnessed, 25);
}

TEST(Flows, MaximaFromLinearStartsMatchExplicitSearch) {
    const FlowAnswers answers = judge_flows(20, [](RandomModels& random) {
        const std::string model = random.any_model(4);
        const std::string start = random.cube();
        return model + "check: max q0 from " + start + " & size <= 4 & (" + random.linear_condition() + ')';
    });
    EXPECT_GT(answers.witnessed, 5);
}

TEST(Flows, RightAndWrongProtocolsMatchExplicitSearch) {
    const FlowAnswers answers = judge_flows(80, random_protocol);
    EXPECT_GT(answers.empty, 25);
    EXPECT_GT(answers.witnessed, 15);
}

TEST(Flows, AReceptionThatNobodySendsIsNoStep) {
    const auto text = [](RandomModels&) {
        return "states a b\na -> b : ?m\ncheck: {a: *} ensures always eventually a >= 1";
    };
    EXPECT_EQ(judge_flows(1, text).witnessed, 0);
}

class FlowProofs : public ::testing::Test {
protected:
    void read(const std::string& text) {
        document_ = parse(text);
        net_.emplace(document_.model, budget_);
    }
    void prove(const smt::flows::Fact& fact) { smt::flows::prove_by_induction(session_, *net_, {fact}); }
    void prove(const std::vector<smt::flows::NetLayer>& layers) { smt::flows::prove_layers(session_, *net_, {layers}); }

    Budget budget_;
    smt::Session session_{budget_, nullptr};
    Document document_;
    std::optional<smt::flows::Net> net_;
};

TEST_F(FlowProofs, SumsAreConservedExactlyOrWithARemainder) {
    read("states a b c d\na, a -> b, b\nc, c, c -> d, d, d");
    const std::vector<smt::flows::Fact> sums = smt::flows::conserved_sums(*net_, budget_);
    std::multiset<Count> moduli;
    for (const smt::flows::Fact& sum : sums) {
        prove(sum);
        moduli.insert(sum.atoms.front().modulus);
    }
    EXPECT_EQ(moduli, (std::multiset<Count>{0, 0, 2, 3}));
}

TEST_F(FlowProofs, AFalseTrapIsRefuted) {
    const smt::flows::Fact trap{"a is a trap", {{{}, {}, {{0, 1}}, {1, unbounded}}, {{{0, 1}}, {}, {}, {0, 0}}}};
    read("states a b\na -> a : !m\na -> b : ?m\na -> b : sees a");
    prove(trap);
    for (const char* rules : {"a -> b", "b -> b : !m\na -> b : ?m", "a -> b : !m if a >= 1\na -> b : ?m"}) {
        read(std::string("states a b\n") + rules);
        EXPECT_THROW(prove(trap), Refuted) << rules;
    }
}

TEST_F(FlowProofs, ALetterIsHeardByAsManyAsListen) {
    read("states a b c\nc -> c : !m\na -> b : ?m");
    const auto heard_twice = [](Count listeners) {
        return smt::flows::Fact{
            "", {{{}, {{0, 2}, {1, -1}}, {}, any_count}}, smt::flows::Atom{{}, {}, {{0, 1}}, {0, listeners}}};
    };
    prove(heard_twice(2));
    EXPECT_THROW(prove(heard_twice(3)), Refuted);
}

TEST_F(FlowProofs, FalseLayersAreRefuted) {
    using enum Layer::Reason;
    const Weights in_a{{StateId{0}, 1}};
    read("states a b c\na -> b\nb -> c");
    prove({{{0}, in_a, never_raised}});
    prove({{{0}, in_a, never_enabled}});
    EXPECT_THROW(prove({{{0, 1}, in_a, never_raised}}), Refuted);
    read("states a b\na -> b\nb -> a");
    EXPECT_THROW(prove({{{0}, in_a, never_raised}}), Refuted);
    EXPECT_THROW(prove({{{0}, in_a, never_enabled}}), Refuted);
    EXPECT_THROW(smt::flows::prove_dead_end(session_, document_.model, {{0, 1}, {}}), Refuted);
}

}  // namespace
}  // namespace recount::testing
