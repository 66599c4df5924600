#include <gtest/gtest.h>

#include "language/helpers.hpp"

namespace recount::testing {
namespace {

/// "line:column: message", a line each, for one more line after some declarations.
std::string review_of(const std::string& line) {
    const std::string head =
        "const N = 3, K = 0\nstates a, b, 1, s[1..N], c[{red, blue}]\nshared x: 0..3, l: {free, taken}, m[1..2]: "
        "0..1\n";
    std::string text;
    for (const Diagnostic& warning : language::read_language({"test", head + line}).warnings) {
        text += std::to_string(warning.where.line) + ':' + std::to_string(warning.where.column) + ": " +
                warning.message + '\n';
    }
    return text;
}

TEST(Review, ASlipGetsOneWarningWithItsPlace) {
    for (const auto& [line, start] : std::vector<std::pair<std::string, std::string>>{
             {"check {a: *} avoids b = 1 | x = 12", "4:29: x = 12 is never true; the values of x are 0..3"},
             {"check {a: *} ensures always x <= N", "4:29: x <= N is always true"},
             {"check {a: *} ensures always b >= 0", "4:29: b >= 0 is always true"},
             {"check {a: *} avoids 0 <= x <= 2", "4:21: 0 <= x is always true"},
             {"check {a: *} avoids 2*b = 1", "4:21: 2*b = 1 is never true"},
             {"check {a: *} avoids (2*b) % 4 = 1", "4:21: (2*b) % 4 = 1 is never true"},
             {"check {a: *} avoids b >= 2 & a + b <= 1", "4:21: b >= 2 & a + b <= 1 is never true"},
             {"check {a: *} ensures always b != 1 | b != 2", "4:29: b != 1 | b != 2 is always true"},
             {"check {a: *} avoids forall v in 1..2: x = v", "4:21: forall v in 1..2: x = v is never true"},
             {"check {a: *} avoids free = 1", "4:21: free = 1 is never true"},
             {"check {a: *} avoids x = 7\ncheck {b: *} avoids x = 7", "4:21: x = 7 is never true"},
             {"set S = l = free & l = taken\ncheck S subset true", "4:9: l = free & l = taken is never true"},
             {"set P = x = 0\nset Q = x = 1\ncheck {a: *} avoids P & Q", "6:21: P & Q is never true"},
             {"set P = a >= 1 & b >= 1\ncheck {a: *} avoids P & b = 0", "5:21: P & b = 0 is never true"},
             {"set P = a >= 1 & a = 0\ncheck {a: *} avoids P & b = 0", "4:9: a >= 1 & a = 0 is never true"},
             {"a -> b if b = 0 | x = N + 1", "4:19: x = N + 1 is never true"},
             {"a -> b if x > 3", "4:11: x > 3 is never true"},
             {"s[i] -> s[i] if i < 3 & m[i] <= 1", "4:25: m[i] <= 1 is always true; the values of m are 0..1"},
             {"c[k] -> c[k] if k != free", "4:17: k != free is always true"},
             {"a -> s[i] for i in N..2", "4:20: the range N..2 is empty"},
             {"a -> b : sees s[2..1]", "4:17: the range 2..1 is empty"},
             {"a -> b do m[2..1] := 0", "4:13: the range 2..1 is empty"},
             {"check max a + s[N..1] from {a: 1}", "4:17: the range N..1 is empty"},
             {"set S = exists v in {x}: v = 0", "4:26: v = 0 is never true: x is a shared variable"},
             {"set S = exists a in 1..2: b = a", "4:16: the variable a hides"},
             {"set S = 1 <= size <= 5", "4:9: 1 is both a state and a number, and here it is the state"},
             {"a -> b if x + 1 < N", "4:15: 1 is both a state and a number, and here it is the state"},
             {"c[Red] -> c[Red]", "4:3: Red is not declared, so it is a variable and stands for every value; did you"},
             {"s[NN] -> s[NN]", "4:3: NN is not declared"},
             {"s[i] -> a\ns[j] -> b", "4:3: i is used once, so it stands for any value; so is j in line 5;"},
             {"a -> b if b = size - 2\nb -> a if size >= 3", "4:11: in a guard, 'size' counts only the other agents"},
             {"a -> b if Full\nset Full = x = size", "4:11: in a guard, 'size' counts only"},
         }) {
        const std::string found = review_of(line);
        EXPECT_EQ(found.substr(0, start.size()), start);
        EXPECT_EQ(std::ranges::count(found, '\n'), 1) << found;
    }
}

TEST(Review, WhatIsSwitchedOffOnPurposeIsLeftAlone) {
    for (const char* line : {
             "a -> b if K = 1 | x = 2",
             "a -> b if N = 3 & b >= K",
             "s[i] -> a if i >= 1 & x < i",
             "s[i] -> a if forall j in 1..i - 1: s[j] = 0",
             "a -> b if x > 0 do x := x - 1",
             "a -> b if b = size\nb -> a if size = 0\nb -> b if x = size + 2",
             "a -> b : !go[k] for k in {a, b}",
             "c[colour] -> c[colour]",
             "states w[{lo, hi}]\nw[to] -> w[to]",
             "set S = forall k in {red, blue}: k = blue & c[k] = 0",
             "set S = a >= 1 & b >= 0 & x = size",
             "check a >= 0 reaches 1 + a >= 1",
             "check empty a >= 2 & a <= 1",
             "check {a: *} avoids K = 1 & b >= 1 | false",
         }) {
        EXPECT_EQ(review_of(line), "") << line;
    }
}

}  // namespace
}  // namespace recount::testing
