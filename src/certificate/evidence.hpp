// What a method offers for its answer: plain tables, none of which the checker takes on trust.
#pragma once

#include "certificate/vocabulary.hpp"

namespace recount {

/// What one level of the diagrams tests: the count of a state, or the position of a variable's value.
struct Coordinate {
    bool shared = false;
    std::uint32_t id = 0;

    auto operator<=>(const Coordinate&) const = default;
};

/// A diagram. 0 is the empty set, 1 is everything, and the others are those of `Evidence::nodes`, numbered from 2.
enum NodeId : std::uint32_t {};

/// A position in a table of sets.
enum SetId : std::uint32_t {};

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
        nothing,     ///< No step at all.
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
        before,   ///< X.
        grown,    ///< `grown` itself. The kind of step adds a constant vector, not zero, to the counts, so this is an
                  ///< induction. If it only lowers counts, the members that the link adds have a bound on one of them.
        closed,   ///< `closed`. The kind of step adds a constant, not zero, to the count of a state that the steps from
                  ///< `grown` to `closed` leave alone, so this is an induction too. If it lowers that count, and the
                  ///< model is not conservative, the members that the link adds have a bound on it.
        assumed,  ///< The set of the innermost descent, whose rank the kind of step lowers.
    };
    StepKind kind{StepKind::Form::nothing};  ///< Without a step, `grown` is X.
    Premise premise = Premise::before;
    NodeId grown{};
    NodeId closed{};
};

/// An induction on a sum of counts, the rank. It spans some links of a derivation, after which the set so far holds
/// `set`. None of those links raises the rank, and each has `closed` equal to `grown`. Ranks are compared in the
/// direction of the argument: from a member back to its premise.
struct Descent {
    Weights rank;  ///< Its coefficients are positive.
    NodeId set{};
    std::uint32_t first = 0;  ///< The position of its first link.
    std::uint32_t past = 0;   ///< The position of the link after its last.
};

/// Shows that every member of the last set is reached from a member of `from`, by a run that stays in the last set.
struct Derivation {
    NodeId from{};
    std::vector<Link> links;
    /// No step of it tests or changes a level above this one. Receptions of a lossy broadcast that would are not used.
    std::uint32_t level = 0;
    std::vector<Descent> descents;  ///< They may nest. Each comes before those inside it, and those after it.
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
    SetId closure{};
    /// Each holds the operand and is closed, so it holds the closure. Both need be true only inside `within`.
    std::vector<NodeId> upper;
    std::vector<LowerBound> lower;
    /// Whether the bounds are right only for the members of the evidence's invariant. A post* then has no lower bound,
    /// and an operand that lies in the invariant.
    bool relative = false;
};

/// The sum of the terms is the value. Coefficients may be negative.
struct Equation {
    Weights terms;
    Count value = 0;

    auto operator<=>(const Equation&) const = default;
};

/// A set that holds `start` and that no step leaves: the members of `set` that meet the equations of their cases, and
/// the inequalities.
struct ReachInvariant {
    /// No member of `set` meets the equation, which follows from those of the case.
    struct Cut {
        NodeId set{};
        Equation equation;
    };
    struct Case {
        NodeId where{};
        std::vector<Equation> equations;
        std::vector<Cut> cuts;
    };
    SetId start{};  ///< Without post* or pre*.
    NodeId set{};
    /// None, or together they cover `set`. A step that leaves `set` ends in one of their cuts.
    std::vector<Case> cases;
    /// Sums that no rule lowers, and that are at least their value in the start. Each is below that value in its set,
    /// in which a step may end too.
    std::vector<Cut> inequalities;
};

/// Runs that get ever longer: for every n, `start` plus n times `supply` can take the stem, and then the loop n times.
/// Each step is a single firing.
struct Lasso {
    Configuration start;
    std::vector<Count> supply;  ///< One entry for each state.
    std::vector<Step> stem;
    std::vector<Step> loop;
};

/// States, and values of shared variables, of which one stays marked once one is; or for a siphon, with time reversed.
struct Trap {
    Direction direction = Direction::forward;  ///< A siphon is a trap that goes backward.
    std::vector<StateId> states;
    std::vector<Write> values;
    std::vector<RuleId> excused;  ///< These may empty the trap, or fill the siphon.
};

/// The listeners never hold more than `most` agents together, so no more of them hear one sending of the letter.
struct HearingBound {
    LetterId letter{};
    std::vector<StateId> listeners;  ///< In order.
    Count most = 0;
};

/// Rules that all lower a rank, and that are dead in every bottom component.
struct Layer {
    enum class Reason : std::uint8_t {
        never_raised,   ///< No later rule raises the rank.
        never_enabled,  ///< No later rule enables one of these, where they and the earlier layers are dead.
    };
    std::vector<RuleId> rules;
    Weights rank;
    Reason reason = Reason::never_raised;
};

struct Layering {
    /// Unless the model is conservative: a positive weight for every count, such that no rule raises the sum.
    Weights bounding_sum;
    std::vector<Layer> layers;
};

/// Two moments of a run, by their numbers: 0 is the start, 1 the end and 2 the waypoint. Then each threshold has two,
/// just before and just after it is crossed.
struct PointPair {
    std::uint32_t first = 0;
    std::uint32_t second = 0;

    auto operator<=>(const PointPair&) const = default;
};

/// The points and the facts with which the state equation has no solution.
struct StateEquationProof {
    std::vector<SetId> thresholds;
    std::vector<PointPair> ordered;  ///< Of each pair, one point comes first.
    std::vector<Trap> traps;
    std::vector<HearingBound> hearing_bounds;
    std::optional<Layering> layering;  ///< If the subquery asks how runs end.
};

namespace certificate {

/// The evidence about one set. Without any, everything is an upper bound of a closure, and nothing a lower one.
struct Evidence {
    /// For a subquery: whether the set is that of the ends of its runs, or that of their starts.
    Direction direction = Direction::forward;
    std::vector<Coordinate> levels;  ///< Every state and variable, from the top down; none if no diagram is needed.
    std::vector<TableNode> nodes;    ///< Children come before their parents.
    std::vector<ClosureEvidence> closures;
    /// Cubes inside the set that show which sizes it has, or that a sum is unbounded in it.
    std::vector<SetId> samples;
    /// For `eval`: the diagram that is claimed to be the set.
    NodeId value{};
    std::optional<ReachInvariant> invariant;
    std::optional<Lasso> lasso;  ///< For a maximum: the sum grows with every round of its loop.
    /// Where the linear conditions of guards, and of the sets that runs stay in, have diagrams that the evidence needs.
    std::optional<NodeId> linear_scope;

    /// Shows that the subquery has no run, without bounds: a set that holds the source, that no step leaves, and that
    /// misses the target. For a maximum, the target is where the sum is larger.
    std::optional<SetId> linear_invariant;
    /// Another way to show that the subquery has no run.
    std::optional<StateEquationProof> state_equation;
    /// For a witness: a second run from its start, which shows that the start lies in a pre*.
    std::optional<std::vector<Step>> side_run;

    /// The number of diagrams, the two leaves included.
    [[nodiscard]] std::size_t node_count() const { return nodes.size() + 2; }
    /// The id is not that of a leaf.
    [[nodiscard]] const TableNode& node(NodeId id) const { return nodes[id - 2]; }
};

/// Calls `visit` on each SetId in the evidence.
void for_each_set(Evidence& evidence, const auto& visit) {
    for (ClosureEvidence& bounds : evidence.closures) visit(bounds.closure);
    for (SetId& sample : evidence.samples) visit(sample);
    if (evidence.invariant) visit(evidence.invariant->start);
    if (evidence.linear_invariant) visit(*evidence.linear_invariant);
    if (!evidence.state_equation) return;
    for (SetId& threshold : evidence.state_equation->thresholds) visit(threshold);
}

}  // namespace certificate
}  // namespace recount
