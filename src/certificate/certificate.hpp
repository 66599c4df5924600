// A certificate as plain tables: a model, a query, what is claimed of it, and the evidence. docs/certificates.md gives
// the meaning of each field. The checker takes nothing in it on trust, not even that an index is in range.
#pragma once

#include <string>

#include "certificate/arithmetic.hpp"
#include "certificate/evidence.hpp"

namespace recount::certificate {

/// A position in one of the tables.
using Id = std::uint32_t;

enum class Form : std::uint8_t {
    all,
    any,
    negation,
    post,
    pre,
    cube,
    sum,
    values,
    deadlock,
    inputs,
    accepted,
    rejected,
    always,
    eventually,
    leads_to,
    always_eventually,
    eventually_always
};

/// A set of configurations, or a property of runs. Each form uses only the fields that name it.
struct Set {
    Form form = Form::all;
    std::vector<Id> operands;   ///< Earlier sets. post, pre: the operand, and where runs stay. cube: sets of `values`.
    std::vector<Bound> bounds;  ///< cube. Other states are empty.
    std::vector<Term> terms;    ///< sum
    Interval range;             ///< sum. It may begin at `-unbounded`.
    Count modulus = 0;          ///< sum. If it is not 0, the remainder lies in the range.
    VariableId variable{};      ///< values
    std::vector<ValueId> values;  ///< values

    auto operator<=>(const Set&) const = default;
};

struct Rule {
    Signal signal = Signal::none;
    LetterId letter{};
    Id guard = 0;
    std::vector<Move> movers;
    std::vector<Write> writes;
};

struct Variable {
    std::string name;
    Id size = 1;
    ValueId initial{};
    Count least = 0;  ///< Values without names are shown as the numbers from here on.
    std::vector<std::string> names;
};

struct Protocol {
    std::vector<StateId> inputs;
    std::vector<StateId> accepting;
    Count least_size = 1;
};

struct Model {
    std::vector<std::string> states;
    std::vector<std::string> letters;
    std::vector<Variable> variables;
    std::vector<Rule> rules;
    std::optional<Protocol> protocol;
    std::vector<Interval> counters;  ///< The last states, which hold no agents, each with its range in `Inputs`.
};

enum class Asks : std::uint8_t {
    reaches,
    avoids,
    empty,
    finite,
    subset,
    equals,
    cutoff,
    well_specified,
    computes,
    ensures,
    maximum,
    description
};

struct Query {
    Asks asks = Asks::reaches;
    Id left = 0;
    Id right = 0;  ///< The second set, the property of `ensures` and `cutoff`, or the sum of `maximum`.
};

/// The first steps of a run, which lead from one of the subquery's origins to where the subquery's own run begins.
struct LeadIn {
    Id origin = 0;
    Id steps = 0;
};

struct Run {
    Id subquery = 0;
    bool fewest = false;  ///< Whether it is claimed that no witness has fewer agents.
    std::optional<LeadIn> lead_in;
    Configuration start;
    std::vector<Step> steps;
    Configuration end;
};

struct Cutoff {
    bool positive = true;
    Count value = 1;
    Sizes bad;
    Sizes good;
};

/// The result of `eval`.
struct Description {
    Sizes sizes;
    std::optional<std::string> count;
    std::vector<Id> cubes;
    bool truncated = false;
};

struct Claims {
    bool holds = true;
    std::optional<Cutoff> cutoff;
    std::optional<Count> maximum;
    std::optional<Id> predicate;
    std::optional<Description> description;
    std::optional<Run> run;
};

struct Certificate {
    Id format = 1;
    std::string name;
    Model model;
    std::vector<Set> sets;
    Query query;
    Claims claims;
    std::vector<Evidence> subqueries;
    /// None, or for each subquery that it has no witness with fewer agents than the run.
    std::vector<Evidence> below_run;
    Evidence population;  ///< For the sizes of the start of a cut-off.
    /// Each start reaches finitely many configurations, since no rule raises this sum.
    std::vector<Term> bounding_sum;
    /// Or since this bounds post* of the starts.
    std::optional<Evidence> finite_reach;
    /// One for each formula that the checker builds, in that order.
    std::vector<Refutation> refutations;
};

}  // namespace recount::certificate
