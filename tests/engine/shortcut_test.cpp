#include "engine/methods/shortcut.hpp"

#include <gtest/gtest.h>

#include "engine/methods/solver.hpp"
#include "oracle/random_models.hpp"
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
        const auto shortcut = engine::Shortcut::of(document.model, question.subqueries[0], budget);
        ASSERT_TRUE(shortcut);
        ASSERT_EQ(shortcut->reachable(),
                  !engine::Solver(document.model, question, {{engine::Strategy::forward}, false}).solve(budget).empty);
        if (shortcut->reachable()) {
            verify::replay_witness(document.model, question, Witness{shortcut->run()});
        }
        ++seen[{covering, shortcut->reachable()}];
    }
    EXPECT_EQ(seen.size(), 4U);
}

TEST(Shortcuts, DoNotApplyWhereCountsMatter) {
    const Document document = parse("a -> b\ncheck: {a: 0..2} reaches b >= 3\ncheck: {a: *} reaches {b: 2}");
    for (const Check& check : document.checks) {
        EXPECT_FALSE(
            engine::Shortcut::of(document.model, question_of(document.model, check.query).subqueries[0], Budget()));
    }
}

}  // namespace
}  // namespace recount::testing
