#include <gtest/gtest.h>

#include "language/reader.hpp"
#include "lint/check_warnings.hpp"
#include "lint/model_warnings.hpp"
#include "verify/verify.hpp"

namespace recount::testing {
namespace {

using WarningLines = std::vector<std::string>;

void add_lines(const std::vector<Diagnostic>& warnings, WarningLines& lines) {
    for (const Diagnostic& warning : warnings) {
        lines.push_back(std::to_string(warning.where.line) + ": " + warning.message);
    }
}

/// "line: message" for each warning about the meaning of a file, in the order in which the program prints them.
WarningLines lint_of(const std::string& text) {
    const Document document = language::read_language({"test", text});
    const Budget budget;
    verify::Settings settings;
    settings.engine = verify::Engine::native;
    WarningLines lines;
    add_lines(lint::model_warnings(document, {}), lines);
    lint::CheckLint checks(document.model);
    for (const Check& check : document.checks) {
        add_lines(checks.before(check, budget), lines);
        add_lines(checks.after(verify::check(document.model, check, settings, budget)), lines);
    }
    return lines;
}

void expect_one_warning(const std::string& text, const std::string& start) {
    const WarningLines lines = lint_of(text);
    ASSERT_EQ(lines.size(), 1U) << text << '\n' << ::testing::PrintToString(lines);
    EXPECT_EQ(lines.front().substr(0, start.size()), start);
}

TEST(Lint, AMisspeltStateIsNamedWithTheNearestOne) {
    expect_one_warning("idle -> critical\ncritcal -> idle\ncheck {idle: 1..} avoids critical >= 2",
                       "2: this rule can never fire from the start of any check; critcal can never be occupied: no "
                       "rule leads to it, and no check starts with it; did you mean 'critical'?");
}

TEST(Lint, ACauseIsReportedWithoutItsEffects) {
    expect_one_warning("a -> b\nc -> d\nd -> e\ne -> a\ncheck {a: 1..} avoids b >= 2",
                       "2: this rule can never fire from the start of any check; c can never be occupied");
    expect_one_warning("idle -> wait\nwait -> cs : sees idel\ncheck {idle: *} avoids cs >= 2",
                       "2: idel can never be occupied");
}

TEST(Lint, ATargetThatNeedsAValueThatIsNeverWritten) {
    expect_one_warning("shared x: 0..2\na -> b do x := 1\ncheck {a: 1..} avoids b >= 1 & x = 2",
                       "3: this check may hold for no reason: from its start, x = 2 is never true");
}

TEST(Lint, AnInitialSetWithoutRuns) {
    expect_one_warning("a -> b\ncheck {a: 1} avoids b = 2\ncheck {a: 1} & {a: 2} avoids b = 1",
                       "3: the initial set is empty");
    expect_one_warning("a -> b\ncheck {a: 1} avoids b = 2\ncheck {a: 0} ensures eventually b = 1",
                       "3: the initial set has no agents");
    expect_one_warning("a -> b\ncheck post*({a: *} & b >= 1) subset b = 0", "2: the initial set is empty");
}

TEST(Lint, AFreeStateIsReportedOnceForAllChecksThatShareTheSet) {
    expect_one_warning("a -> b\nb -> c\nset S = a = 1\ncheck S avoids b = 1\ncheck S avoids c = 1",
                       "4: the initial condition leaves b and 1 other state free");
}

TEST(Lint, ALeadsToWhoseCauseIsNeverReached) {
    expect_one_warning("a -> b\ncheck {a: 1} ensures b >= 2 leads to a = 1",
                       "2: the left side of 'leads to' is never reached");
}

TEST(Lint, ACubeAsATargetIsQuestionedOnlyIfItIsNotReached) {
    const std::string rules = "shared x: 0..1\na -> b do x := 1\n";
    expect_one_warning(rules + "check {a: 1} avoids {b: 1}",
                       "3: a cube fixes the variables and empties the states that it does not list, so {b: 1} also "
                       "asks for x = 0;");
    EXPECT_EQ(lint_of(rules + "check {a: 1} avoids {a: 1}"), WarningLines{});
}

TEST(Lint, ACubeIsATargetHoweverTheCheckIsPut) {
    for (const char* query :
         {"empty post*({a: *}) & {b: 2}", "post*({a: *}) subset !{b: 2}", "{a: *} subset !pre*({b: 2})",
          "empty {a: *} & pre*({b: 2})", "{a: *} ensures eventually always !{b: 2}"}) {
        expect_one_warning(std::string("shared x: 0..1\na -> b do x := 1\ncheck ") + query, "3: a cube fixes");
    }
}

TEST(Lint, WhatASafetyCheckForbidsMayBeUnreachable) {
    EXPECT_EQ(lint_of("shared x: 0..1\na -> b\nb -> bad if x = 1\ncheck {a: 1..} avoids bad >= 1"), WarningLines{});
}

}  // namespace
}  // namespace recount::testing
