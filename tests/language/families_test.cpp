#include <gtest/gtest.h>

#include <algorithm>

#include "language/helpers.hpp"
#include "model/printing.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

using TextPairs = std::vector<std::pair<std::string, std::string>>;

std::string rules_of(const std::string& text, const Constants& constants = {}) {
    const Model model = language::read_language({"test", text}, constants).model;
    std::string rules;
    for (const Rule& rule : model.rules) rules += (rules.empty() ? "" : "; ") + spell(model, rule);
    return rules;
}

TEST(Families, ARuleStandsForItsInstances) {
    const std::string head =
        "const N = 2\ntype T = 0..N\nstates a[T], b[1..N], c[{x, y}], d\nshared n: T, m[0..1]: {lo, hi}\n";
    for (const auto& [rule, instances] : TextPairs{
             {"a[i] -> b[i]", "a[1] -> b[1]; a[2] -> b[2]"},
             {"b[_] -> c[_]", "b[1] -> c[x]; b[1] -> c[y]; b[2] -> c[x]; b[2] -> c[y]"},
             {"a[i] -> a[(i - 1) % 3] if i != 1", "a[0] -> a[2]; a[2] -> a[1]"},
             {"a[0] -> a[-3 / 2 + 2^2 - min(1, N, 5)]", "a[0] -> a[1]"},
             {"c[k] -> d : !!go[k, N] if k != x", "c[y] -> d : !!go[y,2]"},
             {"d -> d : ?go[i, j] for i in 1..N, j in i..N", "d -> d : ?go[1,1]; d -> d : ?go[1,2]; d -> d : ?go[2,2]"},
             {"b[i] -> a[j] for j in {i, 0}", "b[1] -> a[1]; b[1] -> a[0]; b[2] -> a[2]; b[2] -> a[0]"},
             {"d -> d : !go[k] for k in {yes, no}", R"(d -> d : !"go[yes]"; d -> d : !"go[no]")"},
             {"a[i] -> d if i > 1 & m[i - 1] = hi", "a[2] -> d if m[1] = hi"},
             {"a[i] -> d if i < 2 implies m[i] = lo for i in T",
              "a[0] -> d if m[0] = lo; a[1] -> d if m[1] = lo; a[2] -> d"},
             {"d -> a[v] if n = v & v < 1 & b >= v", "d -> a[0] if n = 0"},
             {"d -> d if n > 0 do n := n - 1", "d -> d if n = 1 do n := 0; d -> d if n = 2 do n := 1"},
             {"d -> d if m[0] = hi do m[0] := m[1], m[1] := m[0]",
              "d -> d if m[1] = lo & m[0] = hi do m[0] := lo, m[1] := hi; "
              "d -> d if m[1] = hi & m[0] = hi do m[0] := hi, m[1] := hi"},
             {"d -> d do m[_] := lo", "d -> d do m[0] := lo, m[1] := lo"},
             {"d -> d if n % 2 = 0", "d -> d if n != 1"},
             {"d -> d if n < 2 & b > n",
              "d -> d if n <= 1 & (n = 0 & b[1] + b[2] >= 1 | n = 1 & b[1] + b[2] >= 2 | n = 2 & b[1] + b[2] >= 3)"},
             {"d -> d if forall i in 1..N: b[i] = 0", "d -> d if b[1] = 0 & b[2] = 0"},
             {"d -> d : sees a[1..N]", "d -> d if a[1] + a[2] >= 1"},
             {"d -> d : sees a[1..0]", ""},
             {"3*d, c[x] -> a[0], (N + 1)*a[1]", "d, 2*d, c[x] -> a[0], 2*a[1], a[1]"},
             {"d -> d if Full\nset Full = n = N", "d -> d if Full"},
         }) {
        EXPECT_EQ(rules_of(head + rule), instances) << rule;
        EXPECT_EQ(canonical(canonical(head + rule)), canonical(head + rule));
    }
    EXPECT_EQ(rules_of("a -> b if c = 0\nc -> a"), "a -> b if c = 0; c -> a");
    EXPECT_EQ(rules_of("model io\nstates a[1..2]\na[1] -> a[2] : sees a"),
              "a[1] -> a[2] : sees a[1]; a[1] -> a[2] : sees a[2]");
    EXPECT_EQ(rules_of("values 0 1\nstates a[0..1]\na[v] -> a[v] : write 1 - v"),
              "a[0] -> a[0] : write 1; a[1] -> a[1] : write 0");
}

TEST(Families, SetsExpandAndPrintWhatReadsBack) {
    const Document document =
        parse("const N = 2\nstates a[0..N, {x, \"y z\"}], b[-1..0], c\nshared l: {free, c}, n[1..3]: 0..3 = 1");
    for (const auto& [text, expanded] : TextPairs{
             {"a[_, x] >= N", "a[0,x] + a[1,x] + a[2,x] >= 2"},
             {"a + c = size", "b[-1] + b[0] = 0"},
             {"{b: 1.., a[N, \"y z\"]: N - 1..N}", "{a[2,\"y z\"]: 1..2, b[-1]: 1.., b[0]: 1..}"},
             {"{l: c, n[2]: *}", "{l: c, n[2]: *}"},
             {"{c: 1, n[1]: 1, shared: *}", "{c: 1, n[1]: 1, shared: *}"},
             {"{n[1]: 2..}", "{n[1]: *} & n[1] >= 2"},
             {"l = c & c = 1", "l = c & c = 1"},
             {"exists i in -1..0, j in 1..2: j = i + 2 & b[i] = j", "b[-1] = 1 | b[0] = 2"},
             {"c = 1 | c = 2 implies c = 3 implies c = 4", "!(c = 1 | c = 2) | !(c = 3) | c = 4"},
             {"c > 2 * b[0] - 3", "c - 2*b[0] >= -2"},
             {"2 * (c + 1) < c + 5", "c <= 2"},
             {"(c - b[0] + 1) % 3 = 0", "(2*b[0] + c) % 3 = 2"},
             {"(c + 2) % 4 >= 1", "c % 4 <= 1 | c % 4 = 3"},
             {"c % 2 = b[0] % 2", "(b[0] + c) % 2 = 0"},
             {"(2*c) % 2 = 1", "false"},
             {"c > 1000000000000000000", "c > 1000000000000000000"},
         }) {
        EXPECT_EQ(spell(document.model, *parse_set(document, text)), expanded) << text;
        EXPECT_EQ(spell(document.model, *parse_set(document, expanded)), expanded);
    }
}

TEST(Families, QuotedNamesWithBracketsStayStates) {
    const Document flat = parse("\"a[1]\" -> \"a[x y]\"");
    EXPECT_EQ(spell(flat.model, *parse_set(flat, "a[1] + \"a[x y]\" = 1")), "\"a[1]\" + \"a[x y]\" = 1");
    const Document mixed = parse("states a[1..2], \"a[x y]\"");
    EXPECT_EQ(spell(mixed.model, *parse_set(mixed, "\"a[x y]\" + a[2] = 1")), "\"a[2]\" + \"a[x y]\" = 1");
}

TEST(Families, ConstantsCanBeGivenFromOutside) {
    const std::string text =
        "const A = 1, B = max(A, 0) + 1  # two\nstates s[A..B]\ns[A] -> s[B]\ncheck c: empty s > B\n";
    EXPECT_EQ(rules_of(text, {{"A", 5}}), "s[5] -> s[6]");
    EXPECT_EQ(rules_of(text, {{"B", 7}}), "s[1] -> s[7]");
    EXPECT_EQ(error_of(text, {{"BB", 7}}), "0:0: unknown constant 'BB'; did you mean 'B'?");
    EXPECT_EQ(language::write_with_families(language::read_language({"test", text}, {{"A", -3}})),
              "const A = -3" + text.substr(text.find(',')));
    EXPECT_EQ(language::write_with_families(language::read_language({"test", text}, {{"A", 0}, {"B", 4}})),
              "const A = 0, B = 4" + text.substr(text.find("  #")));
}

TEST(Families, ErrorsNameThePlaceAndTheInstance) {
    const std::string head = "const N = 2\nstates a[0..N], b, c[{x, y}]\nshared n: 0..N, l: {free, taken}\n";
    for (const auto& [line, error] : TextPairs{
             {"a[i] -> a[i + 1]", "4:11: the index 3 of a is outside 0..2, where i = 2"},
             {"b -> b do n := n + 1", "4:16: the value 3 of n is outside 0..2, where n = 2"},
             {"a[i] -> a[N / i]", "4:13: division by zero, where i = 0"},
             {"b -> a[i] for i in 2..3", "4:8: the index 3 of a is outside 0..2, where i = 3"},
             {"b -> a[i] for i in 0..j, j in 0..1", "4:23: j must get its range before"},
             {"b -> b for u in {d, e}, d in 1..2", "4:18: d must get its range before"},
             {"set Off = false\na[i] -> a[i + 1] if Off", "5:11: the index 3 of a is outside 0..2, where i = 2"},
             {"b -> a[1, 2]", "4:6: a has 1 index, not 2"},
             {"b -> a", "4:6: an agent is in one state"},
             {"b -> aa[1]", "4:6: unknown family 'aa'; did you mean 'a'?"},
             {"b -> b if l = fre", "4:15: unknown name 'fre'; did you mean 'free'?"},
             {"b -> b if l = x", "4:15: unknown value 'x'"},
             {"b -> b if l < taken", "4:11: expected a number, not the value free"},
             {"b -> b : !m[index]", "4:13: unknown name 'index'; as a variable it needs a range"},
             {"a[k] -> c[k]", "4:3: no value fits every place where k is an index"},
             {"b -> a[n]", "4:8: n is a shared variable"},
             {"b -> a[b]", "4:8: b is a state"},
             {"b -> b : ?m if n = 0", "4:18: a ?-rule may test indices only"},
             {"b -> b : ?m do n := 0", "4:16: a ?-rule writes nothing"},
             {"b, b -> b, b : ?m", "4:6: a ?-rule is about one agent"},
             {"b, () -> b", "4:4: () is a whole side of a rule"},
             {"b -> b do n := 0, n := 1", "4:19: n is given two values"},
             {"b -> b do n := 0 if b = 0", "4:18: a rule has its action, 'if', 'do' and 'for' in that order"},

             {"b -> b if pre*(b = 1)", "4:11: a guard cannot depend on post* or pre*"},
             {"b -> b if deadlock", "4:11: a guard cannot depend on deadlock"},
             {"b -> b if N = 3 & bb = 1", "4:19: unknown name 'bb'; did you mean 'b'?"},
             {"set S = b * b = 1", "4:11: this is not linear"},
             {"set S = {a: 1, a[0]: 2}", "4:16: a[0] is listed twice"},
             {"set S = {b: N - 3}", "4:13: a state cannot hold -1 agents"},
             {"set S = b = 10^19", "4:15: this number is above the limit of 10^18"},
             {"const b = 1", "4:7: b is also the name of a state"},
             {"shared a: 0..1", "4:8: a is declared twice"},
             {"shared z: 0..1 = 2", "4:18: the initial value 2 is not one of the variable's"},
             {"type T = N..1", "4:10: the range 2..1 is empty"},
             {"model rbn", "3:1: 'model rbn' has no shared variable"},
         }) {
        EXPECT_EQ(error_of(head + line).substr(0, error.size()), error);
    }
    for (const char* text : {"model rbn\na -> b : !!m", "model rbn\na -> b if a = 0", "model io\na, a -> b, b",
                             "model io\na -> b if a >= 2", "model asms\nvalues d e\na -> b : read d do reg := e"}) {
        EXPECT_NE(error_of(text).find("remove that line to allow this rule"), std::string::npos) << text;
    }
}

TEST(Families, OnlyRealNestingCountsAgainstItsLimit) {
    std::string sets = "a -> b\nset S900 = true\n";
    std::string number = "1";
    for (int i = 0; i < 900; ++i) sets += "set S" + std::to_string(i) + " = a = 1 & S" + std::to_string(i + 1) + '\n';
    for (int i = 0; i < 400; ++i) number.insert(0, "(").append(")*1*1*1");
    EXPECT_EQ(error_of(sets), "no error");
    EXPECT_NE(error_of("const N = " + number).find("nested more than 1000"), std::string::npos);
}

// Each would take hours, or all memory, if it were built.
TEST(Families, AnExpansionPastALimitIsRefusedBeforeItIsBuilt) {
    for (const auto& [text, error] : TextPairs{
             {"states a[1..10^5, 1..10^5]", "1:8: the model has more than 6000000 states"},
             {"shared a[1..10^3, 1..10^3]: 0..1", "1:8: the model has more than 100000 shared variables"},
             {"shared a: 0..10^9", "1:11: the model has more than 100000 values in one variable"},
             {"a -> a : !m[i, j] for i in 1..10^6, j in 1..10^6", "1:1: the model has more than 12000000 rules"},
             {"a -> a : !m[i] for i in 1..10^7\na -> a : ?m[i] for i in 1..10^7",
              "2:1: the model has more than 12000000 rules"},
             {"shared x, y: 1..10^5\na -> a do x := y, y := x", "2:1: the model has more than 12000000 rules"},
             {"states a\nset S = exists i in 1..10^18: a = i", "2:9: the quantifiers have more than 5000000 instances"},
         }) {
        EXPECT_EQ(error_of(text).substr(0, error.size()), error);
    }
}

// Trying every tuple would be past the limit.
TEST(Families, OnlyTheInstancesThatTheGuardAllowsAreTried) {
    EXPECT_EQ(parse("states a[1..4000]\na[i] -> a[j] if j = i + 1 | i - 1 = j").model.rules.size(), 7998U);
    EXPECT_EQ(parse("shared x, y: 1..4000\na -> a if x = y & x > 1 do x := x - 1, y := y - 1").model.rules.size(),
              3999U);
    EXPECT_EQ(rules_of("a -> a : !m[i] if 7 <= 3 * i < 12 for i in -10^17..10^17"), "a -> a : !m[3]");
}

}  // namespace
}  // namespace recount::testing
