#pragma once

// Sets as diagrams. A post* or pre* is known only through its bounds, so the basic operation, `at_most`,
// over-approximates: it gives a superset of the members of `care` that are in a set, or in its complement. An empty
// result proves that there are none. Each bound is checked when it is first used.
//
// A set is "reached" if its form shows that the start of the invariant reaches all of it, as with post*(start) & B.
// While such a set is evaluated, the flag `inside_` is on. It means that only configurations which that start reaches
// matter: a superset need hold no others, and so the relative bounds may be used too.

#include <set>

#include "checker/rules/derivations.hpp"

namespace recount::checker {

/// A set, or its complement if `positive` is false.
struct Literal {
    Id set = 0;
    bool positive = true;
    auto operator<=>(const Literal&) const = default;
};

class Bounds {
public:
    /// The system and the evidence must outlive the bounds.
    Bounds(System& system, const Evidence& evidence, const Poll& poll);
    Bounds(const Bounds&) = delete;

    Diagrams diagrams;

    [[nodiscard]] Ref node(Id node) const { return node_at(nodes_, node); }
    /// The diagram of a set that needs no bounds.
    Ref exactly(Id set);
    /// A subset of `care` that holds all its members in the literal.
    Ref at_most(Literal literal, Ref care = all_points);
    /// Whether the evidence shows that the set is empty.
    bool is_empty(Id set);
    /// Whether it shows that all of `part` lies in the literal.
    bool includes(Literal literal, Ref part) { return at_most({literal.set, !literal.positive}, part) == no_points; }
    /// The same for one point, and a literal of a post* or pre*.
    bool includes(Literal closure, const Point& point);
    /// The literals of which this one is the intersection, or the union.
    [[nodiscard]] std::vector<Literal> parts_of(Literal literal, bool conjunction) const;
    /// Like `require`, but throws Beyond if a sum had to be ignored, since the certificate may then be right.
    void insist(bool shown, const std::string& fault) const;

private:
    /// An intersection's part, or the set itself, that is the start of the invariant or a post* of what that reaches.
    std::optional<Id> reached_part(Id id);
    /// The node of the invariant.
    Ref reached();
    Ref by_form(Literal literal, Ref care);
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
    Ref upper(Id closure, Id position);
    Ref lower(Id closure, const LowerBound& bound);
    std::optional<Id> rule_leaving(Ref set, bool forward, Id within);

    System& system_;
    Images images_;
    std::vector<Ref> nodes_;
    Ref scope_;
    const std::optional<Invariant>& invariant_;
    std::optional<Ref> reached_;
    bool inside_ = false;
    // The flag in a key says whether the entry is relative.
    std::map<std::pair<Id, bool>, std::vector<Id>> uppers_;
    std::map<std::pair<Id, bool>, std::vector<const LowerBound*>> lowers_;
    std::map<std::tuple<Literal, Ref, bool>, Ref> results_;
    std::set<std::tuple<Id, Id, bool>> checked_uppers_;
    std::map<Id, Ref> atoms_;
    std::map<Id, std::optional<Id>> reached_parts_;
    std::map<const LowerBound*, Ref> checked_lowers_;
    std::map<std::pair<Ref, Ref>, std::optional<Id>> crossings_;
    bool blurred_ = false;
};

}  // namespace recount::checker
