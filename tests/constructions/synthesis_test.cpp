#include "constructions/synthesis.hpp"

#include <gtest/gtest.h>

#include "language/reader.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"

namespace recount::testing {
namespace {

std::pair<Model, Query> synthesised(const std::string& text) {
    const auto [variables, predicate] = language::read_predicate({"predicate", text});
    return {constructions::synthesise(variables.model, predicate, Budget()), {QueryKind::computes, predicate}};
}

TEST(Synthesis, RandomPredicatesPassComputes) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        RandomModels random(seed);
        random.model(ModelKind::rbn, 3);
        std::string text = (seed % 2 == 0 ? "(q0 >= 0 & " : "(q2 = 1 | ") + random.condition();
        for (int more = random.number(0, 2); more > 0; --more) {
            text += random.one_in(2) ? ") & (" : ") | !(";
            text += random.condition();
        }
        const auto [model, query] = synthesised(text + ')');
        const Budget budget;
        EXPECT_TRUE(Solver(model, question_of(model, query)).solve(budget).empty) << text;
        EXPECT_FALSE(ExplicitSearch(model, 2).has_witness(query)) << text;
    }
}

TEST(Synthesis, AWeightedSumSharesOneLadder) {
    for (const char* text :
         {"x + y + z >= 5", "2*x + 3*y + 9*z = 7", "x + 2*y != 4 & z < 2", "x + y >= 3 & x + y < 5"}) {
        const auto [model, query] = synthesised(text);
        const Budget budget;
        EXPECT_LE(model.states.size(), 36U) << text;
        EXPECT_TRUE(Solver(model, question_of(model, query)).solve(budget).empty) << text;
    }
}

TEST(Synthesis, AThresholdTakesLinearlyManyStates) {
    const Model model = synthesised("x >= 500").first;
    EXPECT_EQ(model.states[StateId{0}], "x");
    EXPECT_LE(model.states.size(), 2U * 500);
    EXPECT_LE(model.rules.size(), 7U * 500);
}

}  // namespace
}  // namespace recount::testing
