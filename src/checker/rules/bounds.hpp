// Concludes: a set with post* and pre* in it lies in one diagram, or holds another.
//
// A post* or pre* is known only through its bounds. An upper bound holds the operand and is inductive. A lower bound is
// reached from the operand by derivations. Each bound is checked when it is first used. The Boolean operations carry
// bounds over, and a complement swaps upper and lower. So the basic operation, `at_most`, gives a superset of the
// members of `care` that are in a set, or in its complement. An empty result proves that there are none.
//
// A set is "reached" if its form shows that the start of the invariant reaches all of it, as with post*(start) & B.
// While such a set is evaluated, the flag `inside_` is on. It means that only configurations which that start reaches
// matter: a superset need hold no others, and so the relative bounds may be used too.
#pragma once

#include <set>

#include "checker/rules/derivations.hpp"

namespace recount::checker {

class Bounds {
public:
    /// The system and the evidence must outlive the bounds.
    Bounds(System& system, const Evidence& evidence, const Poll& poll);
    Bounds(const Bounds&) = delete;

    Diagrams diagrams;

    [[nodiscard]] Ref node(NodeId node) const { return node_at(nodes_, node); }
    /// The diagram of a set that needs no bounds.
    Ref exactly(Id set);
    /// A subset of `care` that holds all its members in the literal.
    Ref at_most(Literal literal, Ref care = all_points);
    /// A set that lies in the literal.
    Ref at_least(Literal literal);
    /// Whether the evidence shows that the set is empty.
    bool is_empty(Id set);
    /// Whether it shows that all of `part` lies in the literal.
    bool includes(Literal literal, Ref part) { return at_most(literal.opposite(), part) == no_points; }
    /// The same for one point, and a literal of a post* or pre*.
    bool includes(Literal closure, const Configuration& point);
    /// Like `require`, but throws Beyond if a sum had to be ignored, since the certificate may then be right.
    void insist(bool shown, const std::string& fault) const;

private:
    /// An intersection's part, or the set itself, that is the start of the invariant or a post* of what that reaches.
    std::optional<Id> reached_part(Id id);
    /// The node of the invariant.
    Ref reached();
    Ref by_form(Literal literal, Ref care);
    Ref guard_diagram(const Rule& rule, Approximation approximation);
    /// Like `at_most`, for a condition on steps. A linear one may have a diagram inside the scope and none outside.
    Ref in_two_parts(Literal literal, Ref care);
    /// Runs `job` with this value of `inside_`.
    Ref looking(bool inside, const std::function<Ref()>& job);

    [[nodiscard]] int cost_of(Literal literal) const;
    Ref conjunction(std::vector<Literal> parts, Ref care);
    Ref disjunction(const std::vector<Literal>& parts, Ref care);
    /// Removes the parts that test a single level, and returns their intersection, whose diagram is small.
    Ref box_from(std::vector<Literal>& parts, bool negated);
    /// The diagram of an intersection of such tests.
    std::optional<Ref> as_box(Literal literal);
    Ref atom(Id id);
    Ref in_closure(Literal closure, Ref care);
    Ref upper(Id closure, NodeId position);
    Ref lower(Id closure, const LowerBound& bound);
    std::optional<Id> rule_leaving(Ref set, bool forward, Id within);

    System& system_;
    Images images_;
    std::vector<Ref> nodes_;
    Ref scope_;
    const std::optional<ReachInvariant>& invariant_;
    std::optional<Ref> reached_;
    bool inside_ = false;
    // The flag in a key says whether the entry is relative.
    std::map<std::pair<Id, bool>, std::vector<NodeId>> uppers_;
    std::map<std::pair<Id, bool>, std::vector<const LowerBound*>> lowers_;
    std::map<std::tuple<Literal, Ref, bool>, Ref> results_;
    std::set<std::tuple<Id, NodeId, bool>> checked_uppers_;
    std::map<Id, Ref> atoms_;
    std::map<Id, std::optional<Id>> reached_parts_;
    std::map<const LowerBound*, Ref> checked_lowers_;
    std::map<std::pair<Ref, Ref>, std::optional<Id>> crossings_;
    bool has_ignored_sum_ = false;  ///< Whether some sum had no diagram, and was taken for true.
};

}  // namespace recount::checker
