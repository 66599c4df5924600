#pragma once

// What the native engine offers for its answer: plain tables, none of which a checker takes on trust.

#include <cstdint>
#include <optional>
#include <vector>

#include "model/model.hpp"

namespace recount {

/// What one level of the diagrams tests: the count of a state, or the position of a variable's value.
struct Coordinate {
    bool shared = false;
    std::uint32_t id = 0;

    auto operator<=>(const Coordinate&) const = default;
};

/// A position in `Evidence::nodes`. 0 is the empty set, and 1 is everything.
enum NodeId : std::uint32_t {};

struct TableEdge {
    Count from = 0;  ///< The edge covers the numbers from here to where the next edge begins.
    NodeId child{};
};

struct TableNode {
    std::uint32_t level = 0;
    std::vector<TableEdge> edges;
};

/// One kind of step that the rules allow. For pre* it is taken backwards.
struct StepKind {
    enum class Form : std::uint8_t {
        whole,       ///< One firing of `rule`, with any receivers that it allows.
        unheard,     ///< One firing of `rule` in which no receiver moves.
        heard_once,  ///< One firing of `rule`, a lossy broadcast, that one agent hears by the rule `reception`.
        free_move,   ///< One agent goes from `from` to `to`, by rules that need nothing but itself and write nothing.
    };
    Form form = Form::whole;
    RuleId rule{};
    RuleId reception{};
    StateId from{};
    StateId to{};

    auto operator<=>(const StepKind&) const = default;
};

/// One link of a derivation, from the set X before it to `closed`. X lies in `grown`, and `grown` in `closed`.
///
/// `closed` is reached from `grown` in one of three ways: they are equal; an earlier derivation says so; or that is
/// true of their children, under each value of their top level, by steps that neither test nor change that level.
/// Every member of `grown` is in X, or is one use of `kind` from a member of the set that `premise` names.
struct Link {
    enum class Premise : std::uint8_t {
        before,  ///< X.
        grown,   ///< `grown` itself. The kind of step adds a constant vector, not zero, to the counts, so this is an
                 ///< induction.
        closed,  ///< `closed`. The kind of step adds a constant, not zero, to the count of a state that the steps from
                 ///< `grown` to `closed` leave alone, so this is an induction too.
    };
    std::optional<StepKind> kind;  ///< Without one, `grown` is X.
    Premise premise = Premise::before;
    NodeId grown{};
    NodeId closed{};
};

/// Shows that every member of the last set is reached from a member of `from`, by a run that stays in the last set.
struct Derivation {
    NodeId from{};
    std::vector<Link> links;
    /// No step of it tests or changes a level above this one. Receptions of a lossy broadcast that would are not used.
    std::uint32_t level = 0;
};

/// The members of `to` in `region` lie in the closure, if those of `from` in `region` lie in its operand. `to` is
/// reached from `from` as `closed` is from `grown`. No step in the opposite direction leaves `region`.
struct LowerBound {
    NodeId from{};
    NodeId to{};
    NodeId region{1};
    std::vector<Derivation> derivations;  ///< Each may use those before it.
};

struct ClosureEvidence {
    const SetExpr* closure = nullptr;
    /// Each holds the operand and is closed, so it holds the closure. Both need be true only inside `within`.
    std::vector<NodeId> upper;
    std::vector<LowerBound> lower;
};

/// The evidence about one set. Without any, everything is an upper bound of a closure, and nothing a lower one.
struct Evidence {
    std::vector<Coordinate> levels;  ///< Every state and variable, from the top down; none if no diagram is needed.
    std::vector<TableNode> nodes;    ///< Children come before their parents. The first two are the leaves.
    std::vector<ClosureEvidence> closures;
    /// For a subquery: whether the set is its `ends` or its `starts`.
    Direction direction = Direction::forward;
    /// Cubes inside the set that show which sizes it has, or that a sum is unbounded in it.
    std::vector<Cube> samples;
    /// For a maximum: each holds in the subquery's source, and no step changes it.
    std::vector<Sum> conserved;
    /// For `eval`: the diagram that is claimed to be the set.
    NodeId value{};
};

struct AnswerEvidence {
    /// One for each subquery: for what the answer says of its set, and that the ends of a witness lie in their sets.
    std::vector<Evidence> subqueries;
    /// For a minimal witness, if the goal is emptiness: one for each subquery, showing that it has no smaller member.
    /// For other goals `subqueries` shows that.
    std::vector<Evidence> below_witness;
    std::optional<Evidence> population;
};

/// Each node as a set, made of named sets so that shared nodes stay shared. Indexed by NodeId.
std::vector<SetPtr> node_sets(const Model& model, const Evidence& evidence);

}  // namespace recount
