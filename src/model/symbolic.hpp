#pragma once

// The symbolic graph of the paper, as data.

#include <vector>

#include "model/run.hpp"

namespace recount {

/// The pair (v, S). It stands for the configurations that have exactly v outside S, and at least v in S.
struct SymbolicNode {
    Configuration concrete;
    std::vector<bool> support;

    bool operator==(const SymbolicNode&) const = default;
    bool operator<(const SymbolicNode& other) const {
        return concrete != other.concrete ? concrete < other.concrete : support < other.support;
    }
};

struct SymbolicEdge {
    Step step;  ///< What the concrete agents do. `times` is 1 if one of them takes the rule, and 0 if S does.
    SymbolicNode to;
};

struct SymbolicGraph {
    struct Arc {
        std::size_t from;
        std::size_t to;
        RuleId rule;
    };

    Count index = 0;
    std::vector<SymbolicNode> nodes;
    std::size_t starts = 0;  ///< The first so many nodes lie in the set from which the graph was built.
    std::vector<Arc> arcs;   ///< One for each pair of nodes and action.
};

}  // namespace recount
