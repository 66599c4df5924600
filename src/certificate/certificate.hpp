#pragma once

// A certificate as plain tables: a model, a query, what is claimed of it, and the evidence. docs/certificates.md gives
// the meaning of each field. Nothing in it is taken on trust, not even that an index is in range.

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace recount::checker {

using Count = std::int64_t;
inline constexpr Count unbounded = std::numeric_limits<Count>::max();
/// A position in one of the tables.
using Id = std::uint32_t;

/// Stands for the state of a mover before it arrives in the system, or after it has left.
inline constexpr Id outside = std::numeric_limits<Id>::max();

/// The certificate is ill-formed, or does not show what it claims.
struct Refusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The claim may be true, but it is beyond the checker or its limits.
struct Beyond : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* fault) {
    if (!condition) throw Refusal(fault);
}

/// Called now and then during long work, which it ends by throwing Beyond.
using Poll = std::function<void()>;

// clang-format off
/// Both ends are included. They may be `-unbounded` and `unbounded`.
struct Interval { Count low = 0; Count high = 0; auto operator<=>(const Interval&) const = default; };

/// Numbers of agents as maximal intervals, in order.
using Sizes = std::vector<Interval>;

struct Term { Id state = 0; Count coefficient = 1; auto operator<=>(const Term&) const = default; };
struct Bound { Id state = 0; Interval range; auto operator<=>(const Bound&) const = default; };

enum class Form : std::uint8_t {
    all, any, negation, post, pre, cube, sum, values,
    deadlock, inputs, accepted, rejected,
    always, eventually, leads_to, always_eventually, eventually_always
};
enum class Asks : std::uint8_t {
    reaches, avoids, empty, finite, subset, equals, cutoff, well_specified, computes, ensures, maximum, description
};

/// A set of configurations, or a property of runs. Each form uses only the fields that name it.
struct Set {
    Form form = Form::all;
    std::vector<Id> operands;   ///< Earlier sets. post, pre: the operand, and where runs stay. cube: sets of `values`.
    std::vector<Bound> bounds;  ///< cube. Other states are empty.
    std::vector<Term> terms;    ///< sum
    Interval range;             ///< sum
    Count modulus = 0;          ///< sum. If it is not 0, the remainder lies in the range.
    Id variable = 0;            ///< values
    std::vector<Id> values;     ///< values
    auto operator<=>(const Set&) const = default;
};

struct Move { Id from = 0; Id to = 0; Count count = 1; };
struct Write { Id variable = 0; Id value = 0; };

enum class Signal : std::uint8_t { none, lossy, reliable, reception };

struct Rule { Signal signal{}; Id letter = 0; Id guard = 0; std::vector<Move> movers; std::vector<Write> writes; };

/// Values without names are shown as the numbers from `least` on.
struct Variable { std::string name; Id size = 1; Id initial = 0; Count least = 0; std::vector<std::string> names; };

struct Protocol { std::vector<Id> inputs; std::vector<Id> accepting; Count least_size = 1; };

struct Model {
    std::vector<std::string> states;
    std::vector<std::string> letters;
    std::vector<Variable> variables;
    std::vector<Rule> rules;
    std::optional<Protocol> protocol;
    std::vector<Interval> counters;  ///< The last states, which hold no agents, each with its range in `Inputs`.
};

/// `right` is the second set, the property of `ensures` and `cutoff`, or the sum of `maximum`.
struct Query { Asks asks = Asks::reaches; Id left = 0; Id right = 0; };

struct Point { std::vector<Count> agents; std::vector<Id> shared; bool operator==(const Point&) const = default; };

/// The receivers move with the first firing.
struct Step { Id rule = 0; Count times = 1; std::vector<Move> receivers; };

/// The first steps of a run, which lead from one of the subquery's origins to where the subquery's own run begins.
struct LeadIn { Id origin = 0; Id steps = 0; };

struct Run {
    Id subquery = 0;
    bool fewest = false;
    std::optional<LeadIn> lead_in;
    Point start;
    std::vector<Step> steps;
    Point end;
};

struct Cutoff { bool positive = true; Count value = 1; Sizes bad; Sizes good; };
struct Description { Sizes sizes; std::optional<std::string> count; std::vector<Id> cubes; bool truncated = false; };

struct Claims {
    bool holds = true;
    std::optional<Cutoff> cutoff;
    std::optional<Count> maximum;
    std::optional<Id> predicate;
    std::optional<Description> description;
    std::optional<Run> run;
};

struct Coordinate { bool shared = false; Id id = 0; };
struct TableEdge { Count from = 0; Id child = 0; };
struct TableNode { Id level = 0; std::vector<TableEdge> edges; };

enum class Use : std::uint8_t { nothing, whole, unheard, heard_once, free_move };
enum class Premise : std::uint8_t { before, grown, closed, assumed };

/// `first` is the rule and `second` the reception that is heard once; or they are the ends of a free move.
struct Link { Use use = Use::nothing; Id first = 0; Id second = 0; Premise premise{}; Id grown = 0; Id closed = 0; };

/// An induction on the `rank`, over the links from `first` to before `past`. It shows that they reach all of `node`.
struct Descent { std::vector<Term> rank; Id node = 0; Id first = 0; Id past = 0; };

/// It uses no lossy reception, and no part of a guard, that touches a level above `level`.
struct Derivation { Id from = 0; Id level = 0; std::vector<Link> links; std::vector<Descent> descents; };

struct LowerBound { Id from = 0; Id to = 0; Id region = 1; std::vector<Derivation> derivations; };

/// If `relative`, they are right only for what the start of the invariant reaches.
struct ClosureBounds { Id set = 0; std::vector<Id> upper; std::vector<LowerBound> lower; bool relative = false; };

struct Equation { std::vector<Term> terms; Count value = 0; };

/// A set that no run enters, because its members cannot meet the equation.
struct Cut { Id node = 0; Equation equation; };

/// The equations hold for every reachable member of the node.
struct Case { Id node = 0; std::vector<Equation> equations; std::vector<Cut> cuts; };

/// All that the set `start` reaches lies in `node`, and meets the equations of each case that it lies in. A floor
/// is a cut whose equation is read as "the sum is at least the value", which is true of all that is reached.
struct Invariant { Id start = 0; Id node = 0; std::vector<Case> cases; std::vector<Cut> floors; };

/// For every n, `start` plus n times `supply` can take the stem, and then the loop n times.
struct Lasso { Point start; std::vector<Count> supply; std::vector<Step> stem; std::vector<Step> loop; };

struct Evidence {
    bool forward = true;  ///< Whether it is about the ends of a subquery's runs, or their starts.
    std::vector<Coordinate> levels;
    std::vector<TableNode> nodes;  ///< Numbered from 2, since 0 is the empty set and 1 is everything.
    std::vector<ClosureBounds> closures;
    std::vector<Id> samples;
    Id value = 0;
    std::optional<Invariant> invariant;
    std::optional<Lasso> lasso;
    std::optional<Id> linear_scope;  ///< A node inside which linear conditions on steps are looked at by themselves.
};

struct Certificate {
    std::string name;
    Model model;
    std::vector<Set> sets;
    Query query;
    Claims claims;
    std::vector<Evidence> subqueries;
    std::vector<Evidence> below_run;
    Evidence population;
    Id format = 1;
    /// Each start reaches finitely many configurations: no rule raises this sum; or this bounds post* of the starts.
    std::vector<Term> bounding_sum;
    std::optional<Evidence> finite_reach;
};
// clang-format on

}  // namespace recount::checker
