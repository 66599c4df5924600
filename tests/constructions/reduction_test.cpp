#include "constructions/reduction.hpp"

#include <gtest/gtest.h>

#include "language/writer.hpp"
#include "model/analysis/classes.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"

namespace recount::testing {
namespace {

std::string refusal_of_reduction(const std::string& text, ModelKind to) {
    try {
        constructions::reduce(parse(text), to);
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

TEST(Reductions, KeepTheSmallSizesOfEveryKindOfQuery) {
    std::set<QueryKind> carried;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        RandomModels random(seed);
        const ModelKind from = random.kind();
        const ModelKind to = from == ModelKind::rbn ? ModelKind::asms : ModelKind::rbn;
        const std::string model = random.model(from, 3);
        const std::string text = model + "check: " + random.any_query();
        if (const std::string refusal = refusal_of_reduction(text, to); !refusal.empty()) {
            EXPECT_NE(refusal.find("does not preserve the check"), std::string::npos) << text;
            continue;
        }
        const Document old = parse(text);
        const Document reduced = parse(language::write_language(constructions::reduce(old, to).document, {}));
        carried.insert(old.checks[0].query.kind);
        for (Count size = 0; size <= 2; ++size) {
            EXPECT_EQ(ExplicitSearch(old.model, size).has_witness(old.checks[0].query),
                      ExplicitSearch(reduced.model, size + (from == ModelKind::asms ? 1 : 0))
                          .has_witness(reduced.checks[0].query))
                << text;
        }
    }
    EXPECT_EQ(carried.size(), 11U);
}

TEST(Reductions, KeepNamedSetsAndNamedGuards) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        RandomModels random(seed);
        const ModelKind from = random.kind();
        std::string text = random.model(from, 3);
        // A test of a register that has one value is always true, and then no rule of the class.
        if (from == ModelKind::io || text.find("values a b") != std::string::npos) {
            text += from == ModelKind::io ? "set Guard = q0 >= 1\n" : "set Guard = reg = a\n";
            text += "set Again = Guard\nq1 -> q0 if Again\n";
        }
        text += concatenated({"set Start = ", random.cube(), "\nset Part = ", random.set(1), "\nset Goal = !Part & (",
                              random.set(0), ") | Part & Start\ncheck Start reaches Goal"});
        const Document old = parse(text);
        const ModelKind to = from == ModelKind::rbn ? ModelKind::asms : ModelKind::rbn;
        const Document reduced = parse(language::write_language(constructions::reduce(old, to).document, {}));
        for (Count size = 0; size <= 2; ++size) {
            EXPECT_EQ(ExplicitSearch(old.model, size).has_witness(old.checks[0].query),
                      ExplicitSearch(reduced.model, size + (from == ModelKind::asms ? 1 : 0))
                          .has_witness(reduced.checks[0].query))
                << text;
        }
    }
}

bool first_check_holds(const Document& document) {
    const Query& query = document.checks.at(0).query;
    const Budget budget;
    return holds(query.kind, Solver(document.model, question_of(document.model, query)).solve(budget));
}

TEST(Reductions, KeepEveryCheckThatTheyCarry) {
    int carried = 0;
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        RandomModels random(seed);
        std::string text = random.model(random.kind(), 3);
        text += "check: " + (seed % 2 == 0 ? random.cube_query() : random.query());
        const Document document = parse(text);
        const Query& query = document.checks[0].query;
        const ModelKind to =
            class_of(document.model) == ModelKind::rbn || (class_of(document.model) == ModelKind::io && seed % 3 == 0)
                ? ModelKind::asms
                : ModelKind::rbn;
        if ((query.kind == QueryKind::cutoff || query.is_about_protocol()) &&
            (class_of(document.model) != ModelKind::io || to == ModelKind::asms)) {
            EXPECT_THROW(constructions::reduce(document, to), InputError);
            continue;
        }
        const Document reduced = parse(language::write_language(constructions::reduce(document, to).document, {}));
        EXPECT_EQ(class_of(reduced.model), to);
        EXPECT_EQ(first_check_holds(reduced), first_check_holds(document)) << text;
        ++carried;
    }
    EXPECT_GT(carried, 400);
}

TEST(Reductions, NeverReuseAName) {
    const Document asms = parse(
        "model asms\nvalues d offer_d t1\nd -> d' : write offer_d\nt1 -> d : read t1\nset Settled = d >= 1\ncheck: {d: "
        "1} avoids t1 >= 1");
    const Document rbn = constructions::reduce(asms, ModelKind::rbn).document;
    EXPECT_EQ(rbn.model.states.size(), 3U + 3 + 2);
    EXPECT_EQ(rbn.model.letters.size(), 3U + 2);
    EXPECT_TRUE(first_check_holds(parse(language::write_language(rbn, {}))));
    EXPECT_EQ(constructions::reduce(parse("a -> b : !idle"), ModelKind::asms).document.model.domain({}).size, 2U);
}

TEST(Reductions, NameWhatIsInTheWay) {
    for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
             {"a, b -> c, d", "'a, b -> c, d' is not of rbn or io"},
             {"a -> b : !m\nb -> a : sees a",
              "'b -> a : sees a' is not of rbn, and the rule 'a -> b : !m' is not of io"},
             {"shared x: 0..1\na -> b if x = 0 do x := 1", "is not of asms"},
             {"shared x[1..2]: 0..1\na -> b", "has 2 shared variables"},
             {"a -> b : sees a\ncheck {a: 3} ensures eventually b = 1", "one broadcast can skip"}}) {
        const std::string refusal = refusal_of_reduction(text, ModelKind::rbn);
        EXPECT_NE(refusal.find(words), std::string::npos) << refusal;
    }
}

}  // namespace
}  // namespace recount::testing
