#include <gtest/gtest.h>

#include "language/helpers.hpp"
#include "model/printing.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

TEST(Language, ErrorsNameThePlaceAndTheCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"states idle busy\nidle -> bsuy", "2:9: unknown state 'bsuy'; did you mean 'busy'?"},
        {"a -> b\nset Bad = b >= 1\ncheck: {a: *} avoids Bda", "3:22: unknown set 'Bda'; did you mean 'Bad'?"},
        {"chek: empty false", "1:1: unknown statement 'chek'; did you mean 'check'?"},

        {"a -> b\ncheck: empty {a: 3..2}", "2:18: the lower bound 3 is above the upper bound 2"},
        {"a -> b\ncheck: empty {a: 1, a: 2}", "2:21: a is listed twice"},
        {"a -> b\ncheck: empty a >= 1000000000000000001", "2:19: this number is above the limit of 10^18"},
        {"set A = B\nset B = !A", "2:10: sets are defined in a circle: A uses B uses A"},
        {"check x: empty false\ncheck x: empty true", "2:7: two checks are named x"},
        {"check: empty false\ncheck check1: empty true", "2:7: two checks are named check1"},
        {"model rbn\na -> b : read d", "2:10: 'read' needs 'model asms', and this model is rbn"},
        {"a -> b : read d", "1:10: 'read' needs a register"},
        {"model asms\na -> b", "1:1: an asms model needs a 'values' line"},
        {"model asms\nvalues d\na -> b : write e", "3:16: unknown value 'e'"},
        {"model io\nmodel rbn", "2:1: the model is already io"},
        {"a -> b\ncheck: well-specified", "2:8: this query needs a protocol"},
        {"a -> b\ncheck: {a: *} reaches b", "2:23: b is a state, not a set"},
        {"a -> b\ncheck: empty ({a: 1}\ncheck: empty true", "2:14: this '(' is never closed"},
        {"é -> \"b", "1:6: this quote is not closed"},
        {"a -> b : !m extra", "1:13: expected the end of the statement, not 'extra'"},
        {"a -> b\ncheck: empty " + std::string(1001, '!') + "true",
         "2:1015: this set is nested more than 1000 levels deep"},
        {"caf\xC3\xA9 -> caf\xE9", "1:12: this byte is not UTF-8, though other text in the file is"},
    };
    for (const auto& [text, error] : cases) EXPECT_EQ(error_of(text).substr(0, error.size()), error);
}

TEST(Language, SpellingsMeanTheSame) {
    EXPECT_EQ(
        canonical("a->b:!m\nb → a : ?m\na -> b : !m\nCHECK: ¬(a ≥ 1 ∧ b ≠ 2) ∨ 3 > SIZE Reaches {a: 1..,\n b: *,}"),
        canonical("a -> b : !m\nb -> a : ?m\ncheck: not (a >= 1 and b != 2) || a + b < 3 reaches {a: 1.., b: 0..}"));
    EXPECT_EQ(canonical("check: empty A\nset A = a == 1 && B\nset B = true\na -> b\nstates b a"),
              canonical("states b a\na -> b\nset B = true\nset A = a = 1 & B\ncheck: empty A"));
}

TEST(Language, AStateWinsOverAKeyword) {
    const Document document = parse(
        "model asms\nvalues d e\nset -> check\nempty -> to\nsize -> reg\nnot -> post : read d\n"
        "check: empty >= 1 & not = 0 & post = 1 reaches size = 1 & reg = 2 & REG = e\n"
        "check: cutoff to >= 1 to to >= 2\ncheck: empty empty >= 1");
    EXPECT_EQ(spell(document.model, document.checks[0].query),
              "empty >= 1 & not = 0 & post = 1 reaches size = 1 & reg = 2 & Reg = e");
    EXPECT_EQ(document.checks[1].query.kind, QueryKind::cutoff);
    EXPECT_EQ(document.checks[2].query.kind, QueryKind::empty);
}

TEST(Language, AUsersSetDoesNotCaptureABuiltInOneThatIsWritten) {
    const std::string written =
        canonical("a -> b\nset false = a = 1\nset deadlock = false\ncheck: a < 0 equals DEADLOCK");
    EXPECT_TRUE(written.ends_with("set deadlock = false\ncheck check1: False equals Deadlock\n")) << written;
}

TEST(Language, WhatIsWrittenReadsBackAsTheSameSets) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        RandomModels random(seed);
        std::string text = random.any_model(4);
        text += "set S = " + random.set(3) + " | " + random.linear_condition();
        const Document first = parse(text);
        const Document second = parse(language::write_language(first, {"a comment"}));
        EXPECT_EQ(first.model.rules.size(), second.model.rules.size());
        for (const RuleId id : first.model.rule_ids()) {
            EXPECT_EQ(spell(first.model, first.model.rules[id]), spell(second.model, second.model.rules.at(id)));
        }
        EXPECT_EQ(ExplicitSearch(first.model, 3).members(*first.sets[0]),
                  ExplicitSearch(second.model, 3).members(*second.sets[0]))
            << text;
    }
}

}  // namespace
}  // namespace recount::testing
