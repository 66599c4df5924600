#pragma once

// What the native engine hands to the checker: plain tables, none of which the checker takes on trust.

#include <cstdint>
#include <optional>
#include <vector>

#include "model/set_expr.hpp"

namespace recount {

/// What one level of a diagram tests. A shadow holds agents on their way into a state during one broadcast; in a
/// configuration every shadow is empty.
struct Variable {
    enum class Kind : std::uint8_t { state, shadow, reg };
    Kind kind = Kind::state;
    StateId state{};

    auto operator<=>(const Variable&) const = default;
};

/// A position in `Certificate::nodes`. 0 is the empty set, and 1 is everything.
enum NodeId : std::uint32_t {};

struct TableEdge {
    Count from = 0;  ///< The edge covers the counts from here to where the next edge begins.
    NodeId child{};
};

struct TableNode {
    std::uint32_t level = 0;
    std::vector<TableEdge> edges;
};

/// Within one broadcast, any number of agents go from `from` to `to`, which gives the set `result`.
struct Stage {
    Variable from;
    Variable to;
    NodeId result{};
};

/// One broadcast taken apart: the sender is lifted out, the receivers move stage by stage, and the sender is put down.
/// For pre*, all of this runs against the direction of the rules.
struct Broadcast {
    NodeId lifted{};
    std::vector<Stage> stages;
};

/// A closed set that holds the operand, and hence the closure.
struct UpperBound {
    NodeId set{};
    /// For each broadcast whose sender changes state, the sets that it passes through on its way from `set` into `set`.
    std::vector<std::pair<Rule, Broadcast>> broadcasts;
};

/// `result` holds nothing but the set before it and what that set reaches by one use of `rule`.
struct Link {
    Rule rule;
    std::optional<Rule> heard;           ///< For `p !a p`: the one reception that answers it, any number of times.
    std::optional<Broadcast> broadcast;  ///< For a broadcast that fires once and may be heard.
    NodeId result{};
};

/// A chain of sets from a part of the operand to a part of the closure.
struct LowerBound {
    NodeId start{};
    std::vector<Link> links;
};

struct ClosureEvidence {
    const SetExpr* closure = nullptr;
    std::vector<UpperBound> upper;
    std::vector<LowerBound> lower;
};

/// The evidence about one leg of a question, or about the set of `eval`.
struct Certificate {
    std::vector<Variable> levels;
    std::vector<TableNode> nodes;  ///< Children come before their parents.
    std::vector<ClosureEvidence> closures;
    /// Whether the evidence is about the leg's `ends` or its `starts`.
    Direction direction = Direction::forward;
    /// Cubes inside the set that show which sizes it has.
    std::vector<Cube> samples;
    /// For `eval`: the diagram that is claimed to be the set.
    NodeId value{};
};

}  // namespace recount
