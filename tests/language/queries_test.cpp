#include <gtest/gtest.h>

#include "language/helpers.hpp"
#include "model/printing.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

const std::string two_states = "a -> b\ninput a\naccept b\nset S = {a: *}\nset F = {a: 5}\nset L = a > b\ncheck: ";

TEST(Queries, PropertiesAndMaximaReadBack) {
    const Document document = parse(two_states + "empty S");
    for (const auto& [text, spelled] : std::vector<std::pair<std::string, std::string>>{
             {"S ensures always a = 0 implies b = 1", "S ensures always a >= 1 | b = 1"},
             {"S ensures (eventually b = size)", "S ensures eventually a = 0"},
             {"S ensures !(a = 1 | F) leads to S", "S ensures !(a = 1 | F) leads to S"},
             {"cutoff S ensures Eventually Always F", "cutoff S ensures eventually always F"},
             {"S ensures (always eventually F) implies not (eventually always S) & (always eventually S)",
              "S ensures (!(always eventually F)) | ((!(eventually always S)) & (always eventually S))"},
             {"max 2 * (a + b) - b from S", "max 2*a + b from S"},
             {"empty -a + b > 0", "empty b - a >= 1"},
         }) {
        EXPECT_EQ(spell(document.model, parse_query(document, text)), spelled);
        EXPECT_EQ(spell(document.model, parse_query(document, spelled)), spelled);
    }
}

TEST(Queries, WhatCannotBeAskedIsRefusedWithTheReason) {
    for (const auto& [query, reason] : std::vector<std::pair<std::string, std::string>>{
             {"S ensures (always F) | (always eventually F)",
              "only 'always eventually' and 'eventually always' can be"},
             {"S ensures always eventually F & always eventually S", "each need their own brackets"},
             {"S ensures (F leads to S)", "'leads to' cannot stand in brackets"},
             {"S ensures F", "expected 'leads to'"},
             {"max a - b from S", "positive coefficients"},
             {"max a + 1 from S", "positive coefficients"},
         }) {
        EXPECT_NE(error_of(two_states + query).find(reason), std::string::npos)
            << query << error_of(two_states + query);
    }
}

TEST(Queries, LinearConditionsStandWhereTheyCanBeDecided) {
    for (const char* query : {"L reaches !L", "S avoids L", "empty post*(S) & L", "L subset post*(S)", "L equals S",
                              "computes L", "S & L ensures eventually F", "S ensures always L", "max a from L",
                              "F ensures L leads to pre*(L)", "cutoff F & L to L", "finite F & L", "empty post*(F & L)",
                              "size <= 3 reaches pre*(L)", "S ensures eventually a = size"}) {
        EXPECT_EQ(error_of(two_states + query), "no error") << query;
    }
}

TEST(Queries, NewWordsAreNotReserved) {
    const std::string names =
        "if -> do : !for\nmax -> _ : ?for\nshared -> const\ntype -> from\n"
        "set always = if = 1\nset exists = do = 1\nset in = _ = 1\nset implies = true\nset empty = true\n";
    for (const char* query :
         {"exists reaches in", "empty implies", "max >= 1 avoids {shared: 1}", "max max + from from exists",
          "in ensures always always", "in ensures always leads to in"}) {
        const Document document = parse(names);
        const std::string spelled = spell(document.model, parse_query(document, query));
        EXPECT_EQ(spelled, query);
    }
}

}  // namespace
}  // namespace recount::testing
