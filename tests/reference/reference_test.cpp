#include <gtest/gtest.h>

#include <array>
#include <sstream>

#include "reference/comparison.hpp"

namespace recount::reference {
namespace {

/// Between the semicolons are pieces of text that show a form, and then the notes of the reference.
const char* const forms_of_the_manual =
    "# -D R;# -D K; ^ ; / ; % -3;min(;max(;type T;{1, 2, 3};{5, 7, 9};{d, 1};values 1 2 3;values d e;shared m[;"
    "} = ;g[_, ;f[_] ;h[i];f[i + 1];m[i - 1];\"f[;!go[;!!;?say[;: sees ;: read ;: write ;2*;x := y, y := x;"
    "x := x - 1;m[_] := ; for u;..};x: 1..;x: 5..;reg: 2..;x < 7;shared: *;exists ;forall ; <= size <= ;) % 3;"
    "set \"my set\";post*(;pre*(;deadlock;Inputs;Accepted;Rejected;min-size;model rbn;model asms;model io;"
    " reaches ; avoids ; ensures ; from ;empty ;finite ; subset ; equals ;cutoff ; until ;well-specified;"
    "computes ; leads to ;always eventually ;eventually always ; implies ;not ; and ; or ;&&;||;==;→;≥;≤;≠;¬;∧;"
    "∨;STATES;SIZE;size ->;\\u{e9};\\\\;“;状態;q';p.1;(\n; # ;\r\n;no states line;a variable hides a name;"
    "a value hides a constant;a value hides a state;digits are a state;digits are a number;"
    "() ->;-> ();() -> ();-> () : ?;: 0.. = 1;shared cs[;param N;P[;# -D N;c := c + ;c := c - ;c := 0;cs[_] := ;"
    "cs[i] := cs[i] + 1;{c: ;N: ;if {;if Guard;param ->;) / -3;size / 2;a letter has a local value";

TEST(ReferenceReader, AgreesOnRandomFilesOfEveryForm) {
    constexpr std::size_t files = 1000;
    std::map<Comparison::Outcome, std::size_t> tally;
    std::string read;
    for (std::uint64_t seed = 0; seed < files; ++seed) {
        const File file = random_file(seed);
        const Comparison found = compared(file);
        ASSERT_NE(found.outcome, Comparison::Outcome::different)
            << "seed " << seed << ": " << found.subject << ' ' << found.detail << '\n'
            << shrunk(file).text();
        ++tally[found.outcome];
        if (found.outcome != Comparison::Outcome::read) continue;
        read += file.text();
        for (const std::string& note : found.notes) read += note;
    }
    EXPECT_GE(tally[Comparison::Outcome::read], files * 80 / 100);
    EXPECT_GE(tally[Comparison::Outcome::refused], files * 5 / 100);
    EXPECT_LE(tally[Comparison::Outcome::open], files / 100);
    std::istringstream forms{forms_of_the_manual};
    for (std::string form; std::getline(forms, form, ';');) EXPECT_NE(read.find(form), std::string::npos) << form;
}

TEST(ReferenceReader, NoticesEachKindOfDifference) {
    const std::vector<std::array<std::string, 3>> pairs = {
        {"states c", "states d", "states"},
        {"shared y: 0..1", "shared y: 0..1 = 1", "variables"},
        {"shared c: 0..", "shared c: 0.. = 1", "counters"},
        {"shared c: 0..", "param c", "counters"},
        {"input a", "input b", "protocol"},
        {"a -> b : ?go", "a -> a : ?go", "receptions"},
        {"a -> () : ?go", "a -> a : ?go", "receptions"},
        {"a -> b, b", "a -> b", "steps"},
        {"a -> b if a > b", "a -> b if a >= b", "steps"},
        {"shared c: 0..\n() -> () do c := 1", "shared c: 0..\n() -> () do c := c + 1", "steps"},
        {"shared c: 0..\n() -> () if c > 1 do c := c - 1", "shared c: 0..\n() -> () do c := c - 1", "steps"},
        {"shared c: 0..\nset S = {a: 1}", "shared c: 0..\nset S = {a: 1, c: *}", "members"},
        {"a -> b : !go", "a -> b : !!go", "steps"},
        {"a -> b if a >= 1", "a -> b if a >= 2", "steps"},
        {"a -> b do x := 1", "a -> b do x := 2", "steps"},
        {"set S = {a: 2..4, b: 3}", "set S = {a: 2..3, b: 3}", "members"},
        {"set S = {a: 1, x: 1..}", "set S = {a: 1, x: 1}", "members"},
        {"a -> b\nset S = post*({a: *})", "a -> b\nset S = pre*({a: *})", "members"},
        {"check true reaches true", "check true avoids true", "check"},
        {"check true ensures always true", "check true ensures eventually true", "property"},
        {"check max a from true", "check max 2*a from true", "sum"},
        {"", "a -> c", "only the reference refuses"},
        {"a -> c", "", "only the product refuses"}};
    for (const auto& [theirs, ours, subject] : pairs) {
        const std::string model = "states a b\nshared x: 0..2\n";
        const File another{{model, ours}};
        EXPECT_TRUE(compared({{model, theirs}}, &another).subject.starts_with(subject)) << theirs << " and " << ours;
    }
}

}  // namespace
}  // namespace recount::reference
