// Refutations in linear integer arithmetic: forged by hand, and found for random formulas that enumeration decides.

#include <gtest/gtest.h>

#include "checker/kernel/formula.hpp"
#include "checker/kernel/refutation.hpp"
#include "encodings/refute/refuter.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

using checker::FormulaBuilder;
using checker::LinearTerm;
using Node = Refutation::Node;

const checker::Poll no_poll = [] {};
constexpr UnknownId x{0};
constexpr UnknownId y{1};

std::string refusal_of(const Formula& formula, const Refutation& refutation) try {
    checker::check_refutation(formula, refutation, no_poll);
    return "";
} catch (const checker::Refusal& refusal) {
    return refusal.what();
}

/// The conjunction of comparisons on x and y.
Formula conjunction(const std::vector<Comparison>& comparisons) {
    Formula formula{.unknowns = 2, .root = static_cast<std::uint32_t>(comparisons.size())};
    Formula::Node root;
    for (const Comparison& comparison : comparisons) {
        root.operands.push_back(static_cast<std::uint32_t>(formula.nodes.size()));
        formula.nodes.push_back({Formula::Node::Kind::comparison, comparison});
    }
    formula.nodes.push_back(root);
    return formula;
}

Node farkas(std::vector<Refutation::Multiple> multiples) { return {Node::Kind::farkas, 0, std::move(multiples)}; }
Node split(std::uint32_t comparison) { return {Node::Kind::split, comparison}; }

TEST(Refutations, ANegativeMultiplier) {
    // x >= 1 minus x >= 0 would be 0 >= 1.
    const std::vector<Comparison> comparisons{{{{x, 1}}, 1}, {{{x, 1}}, 0}};
    EXPECT_EQ(refusal_of(conjunction(comparisons), {comparisons, {farkas({{0, 1}, {1, -1}})}}),
              "a multiplier is negative or infinite");
}

TEST(Refutations, MultiplesThatLeaveAnUnknownOrNoContradiction) {
    const std::vector<Comparison> comparisons{{{{x, 1}, {y, 1}}, 1}, {{{x, -1}}, 0}, {{{y, -1}}, -1}};
    for (const Node& leaf : {farkas({{0, 1}, {1, 1}}), farkas({{0, 1}, {1, 1}, {2, 1}}), farkas({})}) {
        EXPECT_EQ(refusal_of(conjunction(comparisons), {comparisons, {leaf}}),
                  "the multiples of a refutation do not add up to a contradiction");
    }
}

TEST(Refutations, AComparisonThatIsNotKnown) {
    const std::vector<Comparison> comparisons{{{{x, 1}}, 1}, {{{x, -1}}, 0}};
    EXPECT_EQ(refusal_of(conjunction({comparisons[0]}), {comparisons, {farkas({{0, 1}, {1, 1}})}}),
              "a refutation uses a comparison that is not known in its case");
}

// The formula says 2x = total. The cases are x >= 2 and x <= 1.
TEST(Refutations, ASplitThatLeavesAGap) {
    const auto refusal = [](Count total, Count least, Count most, std::size_t nodes) {
        const std::vector<Comparison> comparisons{
            {{{x, 2}}, total}, {{{x, -2}}, -total}, {{{x, 1}}, least}, {{{x, -1}}, -most}};
        std::vector<Node> tree{split(2), farkas({{2, 2}, {1, 1}}), farkas({{3, 2}, {0, 1}}), farkas({})};
        tree.resize(nodes);
        return refusal_of(conjunction({comparisons[0], comparisons[1]}), {comparisons, tree});
    };
    EXPECT_EQ(refusal(3, 2, 1, 3), "");
    EXPECT_EQ(refusal(2, 2, 0, 3), "a refutation uses a comparison that is not known in its case");
    EXPECT_EQ(refusal(2, 2, 1, 2), "a refutation leaves a case open");
    EXPECT_EQ(refusal(3, 2, 1, 0), "a refutation leaves a case open");
    EXPECT_EQ(refusal(3, 2, 1, 4), "a refutation goes on after its last case");
}

TEST(Refutations, ACaseInWhichTheFormulaIsNotFalse) {
    EXPECT_EQ(refusal_of(conjunction({{{{x, 1}}, 1}}), {{}, {Node{}}}),
              "a case of a refutation does not make its formula false");
}

/// Clauses on three unknowns from 0 to `most`, with the points that satisfy them.
class RandomFormula {
public:
    explicit RandomFormula(std::uint64_t seed) : random_(seed) {
        builder_.new_naturals(unknowns);
        for (std::uint32_t i = 0; i < unknowns; ++i)
            builder_.assume(builder_.at_most(LinearTerm::of(UnknownId{i}), most));
        for (int code = 0; code < (most + 1) * (most + 1) * (most + 1); ++code)
            solutions.push_back({code % (most + 1), code / (most + 1) % (most + 1), code / (most + 1) / (most + 1)});
        for (int clauses = random_.number(2, 7); clauses > 0; --clauses) add_clause();
        formula = builder_.finish();
    }

    static constexpr std::size_t unknowns = 3;
    using Point = std::array<int, unknowns>;
    Formula formula;
    std::vector<Point> solutions;

private:
    static constexpr int most = 4;

    void add_clause() {
        std::vector<FormulaBuilder::Condition> conditions;
        std::vector<std::function<bool(const Point&)>> tests;
        for (int literals = random_.number(1, 2); literals > 0; --literals) {
            Point factors{};
            LinearTerm term;
            for (std::uint32_t i = 0; i < unknowns; ++i)
                term.add(LinearTerm::of(UnknownId{i}), factors.at(i) = random_.number(-4, 4));
            const int bound = random_.number(-4, 6);
            const int form = random_.number(0, 2);
            conditions.push_back(form == 0   ? builder_.at_least(term, bound)
                                 : form == 1 ? builder_.equal(term, bound)
                                             : builder_.equal(builder_.remainder(term, 3), 1));
            tests.emplace_back([=](const Point& point) {
                const int value = std::inner_product(point.begin(), point.end(), factors.begin(), 0);
                return form == 0 ? value >= bound : form == 1 ? value == bound : (value % 3 + 3) % 3 == 1;
            });
        }
        builder_.assume(builder_.any(conditions));
        std::erase_if(solutions, [&](const Point& point) {
            return std::ranges::none_of(tests, [&](const auto& test) { return test(point); });
        });
    }

    RandomModels random_;
    FormulaBuilder builder_{no_poll};
};

TEST(Refutations, AreFoundJustForFormulasWithoutSolutions) {
    const Budget budget;
    smt::Refuter refuter(budget);
    std::vector<Refutation> found;
    std::vector<Formula> solvable;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        const RandomFormula random(seed);
        if (random.solutions.empty()) {
            EXPECT_EQ(refusal_of(random.formula, found.emplace_back(refuter.refute(random.formula))), "") << seed;
        } else {
            EXPECT_THROW(refuter.refute(solvable.emplace_back(random.formula)), smt::Satisfiable) << seed;
        }
    }
    EXPECT_GT(std::min(found.size(), solvable.size()), 30U);
    for (const Formula& formula : solvable) {
        for (const Refutation& refutation : found) EXPECT_NE(refusal_of(formula, refutation), "");
    }
}

}  // namespace
}  // namespace recount::testing
