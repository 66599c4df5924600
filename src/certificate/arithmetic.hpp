// Formulas of linear integer arithmetic, and proofs that one has no solution.
#pragma once

#include "certificate/vocabulary.hpp"

namespace recount {

/// A whole number, which may be negative.
enum UnknownId : std::uint32_t {};

struct Summand {
    UnknownId unknown{};
    Count coefficient = 1;

    auto operator<=>(const Summand&) const = default;
};

/// In order of unknown, each at most once, and no coefficient is zero.
using Summands = std::vector<Summand>;

/// `sum >= least`. Over the whole numbers its negation is a comparison too: `-sum >= 1 - least`.
struct Comparison {
    Summands sum;
    Count least = 0;

    auto operator<=>(const Comparison&) const = default;
};

/// Comparisons under conjunctions and disjunctions. The checker builds these itself, so no file holds one.
struct Formula {
    struct Node {
        enum class Kind : std::uint8_t { comparison, all, any };
        Kind kind = Kind::all;
        Comparison comparison;
        std::vector<std::uint32_t> operands;  ///< Earlier nodes.
    };
    std::uint32_t unknowns = 0;
    std::vector<Node> nodes;
    std::uint32_t root = 0;
};

/// A tree of cases, in none of which a formula has a solution.
struct Refutation {
    /// A comparison of the table, times a number.
    struct Multiple {
        std::uint32_t comparison = 0;
        Count multiplier = 1;
    };
    struct Node {
        enum class Kind : std::uint8_t {
            split,    ///< Two subtrees follow: for the case that the comparison is true, and that it is false.
            falsity,  ///< The comparisons that are known make the formula false.
            farkas,   ///< The multiples, of comparisons that are known, add up to `0 >= k` for a positive k.
        };
        Kind kind = Kind::falsity;
        std::uint32_t comparison = 0;
        std::vector<Multiple> multiples;
    };
    std::vector<Comparison> comparisons;
    std::vector<Node> nodes;  ///< Each comes before its subtrees.
};

}  // namespace recount
