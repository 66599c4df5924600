#include <gtest/gtest.h>

#include "oracle/random_models.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "verify/comparison.hpp"
#include "verify/prove.hpp"
#include "verify/verify.hpp"

namespace recount::testing {
namespace {

using Level = Confirmation::Level;

Document three(const std::string& query) {
    return parse("q1 -> q1 : !a\nq1 -> q2 : ?a\nq2 -> q1 : !b\nq2 -> q3 : ?b\ncheck: " + query);
}

CheckResult checked(const Document& document) {
    return verify::check(document.model, document.checks[0], {}, Budget());
}

Answer with_agents(Count agents, bool minimal) {
    return {false, {}, Witness{{{{agents, 0, 0}}, {}, {{agents, 0, 0}}}, 0, minimal}};
}

TEST(Threads, Z3AnswersWhereTheDiagramsWouldBeHuge) {
    const CheckResult result = checked(three("{q1: 4294967297} avoids q2 + q3 = 4294967297"));
    EXPECT_EQ(result.verdict, Verdict::holds);
    EXPECT_EQ(result.decided_by, std::vector<std::string>{"smt"});
    EXPECT_TRUE(result.confirmation.proved_by.contains(Prover::z3));
}

TEST(Threads, ARunWithHugeCountsIsShortAndProvedByBoth) {
    const CheckResult far = checked(three("{q1: 4294967297} reaches q3 >= 4000000000"));
    EXPECT_EQ(far.verdict, Verdict::holds);
    EXPECT_EQ(far.confirmation.level, Level::proved);
    EXPECT_EQ(far.confirmation.proved_by, (std::set{Prover::checker, Prover::z3}));
    EXPECT_TRUE(far.witness && far.witness->minimal && far.witness->run.steps.size() <= 4);
}

TEST(Weighing, ContradictingAnswersAreRefuted) {
    EXPECT_THROW(verify::compare_answers({}, {}, with_agents(3, false)), Refuted);
    EXPECT_THROW(verify::compare_answers({}, with_agents(3, true), {}), Refuted);
    EXPECT_THROW(verify::compare_answers({}, with_agents(4, true), with_agents(3, false)), Refuted);
    for (const Count other : {Count{4}, unbounded}) {
        EXPECT_THROW(verify::compare_answers({}, {.empty = false, .maximum = other}, {.empty = false, .maximum = 3}),
                     Refuted);
    }
    EXPECT_NO_THROW(verify::compare_answers({}, with_agents(3, true), with_agents(4, false)));
}

struct WithoutEvidence : portfolio::Attempt {
    bool run(const Budget& /*budget*/) override { return true; }
    Answer answer(const Budget& /*budget*/) override { return {}; }
    AnswerEvidence evidence(const Answer& /*answer*/, const Budget& /*budget*/) override {
        throw LimitReached("too hard");
    }
};

TEST(Weighing, WithoutAProofSmallSizesAreCompared) {
    const Document document = three("cutoff {q1: *} to q3 >= 1");
    const Question question = question_of(document.model, document.checks[0].query);
    const auto confirmed = [&](Count last_bad) {
        portfolio::Outcome outcome;
        outcome.counted.result = {"fake", std::make_unique<WithoutEvidence>(), {false, {{1, last_bad}}}};
        CheckResult result;
        verify::prove(document.model, question, outcome, {}, {.most_agents = 4}, Budget(), result);
        return result.confirmation;
    };
    const Confirmation right = confirmed(2);
    EXPECT_EQ(right.level, Level::bounded);
    EXPECT_EQ(right.up_to, 4);
    EXPECT_THROW(confirmed(1), Refuted);
    EXPECT_THROW(confirmed(3), Refuted);
}

TEST(Weighing, ADisagreementShowsBothSides) {
    const Document document = three("{q1: *} avoids q1 >= 3");
    CheckResult result{document.checks[0], Verdict::unknown, "they differ", {"native"}, {Level::refuted}};
    result.witness = with_agents(4, true).witness;
    result.opposing_witness = with_agents(3, false).witness;
    for (const std::string& output :
         {report::as_text(document.model, result, {}), report::as_json(document, {result}, false)}) {
        for (const char* part : {"refuted", ": 4}", ": 3}"}) EXPECT_NE(output.find(part), std::string::npos) << output;
    }
}

}  // namespace
}  // namespace recount::testing
