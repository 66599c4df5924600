#include "engine/methods/methods.hpp"

#include <gtest/gtest.h>

#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"
#include "verify/comparison.hpp"

namespace recount::testing {
namespace {

TEST(Shortcuts, AgreeWithTheGeneralEngine) {
    std::map<std::pair<bool, bool>, int> seen;
    for (std::uint64_t seed = 0; seed < 2000; ++seed) {
        RandomModels random(seed);
        std::string text = random.model(seed % 4 == 0 ? ModelKind::io : ModelKind::rbn, 7);
        const bool covering = random.one_in(3);
        text += "check: " + random.open_cube();
        text += " reaches " + (covering ? "q0 >= 1 & q1 >= 2" : random.open_cube());
        SCOPED_TRACE(text);
        const Document document = parse(text);
        const Question question = question_of(document.model, document.checks[0].query);
        const Budget budget;
        const auto shortcut = engine::shortcut({document.model, question});
        ASSERT_TRUE(shortcut && shortcut->run(budget));
        const Answer answer = shortcut->answer(budget);
        const Answer exact = Solver(document.model, question, {"forward"}).solve(budget);
        verify::compare_answers(document.model, answer, exact);
        if (answer.witness) verify::replay_witness(document.model, question, *answer.witness);
        ++seen[{covering, answer.empty}];
    }
    EXPECT_EQ(seen.size(), 4U);
}

TEST(Shortcuts, DoNotApplyWhereCountsMatter) {
    const Document document = parse("a -> b\ncheck: {a: 0..2} reaches b >= 3\ncheck: {a: *} reaches {b: 2}");
    for (const Check& check : document.checks) {
        EXPECT_FALSE(engine::shortcut({document.model, question_of(document.model, check.query)}));
    }
}

}  // namespace
}  // namespace recount::testing
