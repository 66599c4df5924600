#pragma once

// The text of a certificate: the fields of each record, in order. The reader and the writer both follow this.
// `io(...)` takes fields, `io.line` a keyword and fields, and `io.table` a keyword and a list of one item per line.
// `io.line_if_any` is a line that is left out if its list is empty. `io.format` is the number of the format.

#include <array>
#include <string_view>

#include "certificate/certificate.hpp"

namespace recount::certificate {

inline constexpr std::string_view format_name = "recount-certificate";
inline constexpr Id latest_format = 3;
/// Stands for the state of a mover before it arrives in the system, or after it has left.
inline constexpr Id outside = std::numeric_limits<Id>::max();

/// A position in a table, of whichever kind. It is written as a number.
template <class Type>
concept Position = std::is_same_v<Type, Id> ||(std::is_enum_v<Type>&& std::is_convertible_v<Type, Id>);

template <class... Words>
constexpr auto words(Words... each) {
    return std::array<std::string_view, sizeof...(Words)>{each...};
}

constexpr auto words_for(bool) { return words("no", "yes"); }
constexpr auto words_for(Signal) { return words("silent", "lossy", "reliable", "reception"); }
constexpr auto words_for(Direction) { return words("yes", "no"); }  // Whether it is forward.
constexpr auto words_for(StepKind::Form) { return words("nothing", "whole", "unheard", "heard-once", "free-move"); }
constexpr auto words_for(Link::Premise) { return words("before", "grown", "closed", "assumed"); }
constexpr auto words_for(Layer::Reason) { return words("never-raised", "never-enabled"); }
constexpr auto words_for(Refutation::Node::Kind) { return words("split", "false", "farkas"); }
constexpr auto words_for(Form) {
    return words("and", "or", "not", "post*", "pre*", "cube", "sum", "values", "deadlock", "Inputs", "Accepted",
                 "Rejected", "always", "eventually", "leads-to", "always-eventually", "eventually-always");
}
constexpr auto words_for(Asks) {
    return words("reaches", "avoids", "empty", "finite", "subset", "equals", "cutoff", "well-specified", "computes",
                 "ensures", "max", "eval");
}

template <class Given, class Record>
concept Is = std::is_same_v<std::remove_const_t<Given>, Record>;

void lay_out(auto& io, Is<Interval> auto& x) { io(x.low, x.high); }
void lay_out(auto& io, Is<Term> auto& x) { io(x.state, x.coefficient); }
void lay_out(auto& io, Is<Bound> auto& x) { io(x.state, x.range); }
void lay_out(auto& io, Is<Write> auto& x) { io(x.variable, x.value); }
void lay_out(auto& io, Is<Variable> auto& x) { io(x.name, x.size, x.initial, x.least, x.names); }
void lay_out(auto& io, Is<Protocol> auto& x) { io(x.inputs, x.accepting, x.least_size); }
void lay_out(auto& io, Is<Configuration> auto& x) { io(x.agents, x.shared); }
void lay_out(auto& io, Is<Step> auto& x) { io(x.rule, x.times, x.receivers); }
void lay_out(auto& io, Is<LeadIn> auto& x) { io(x.origin, x.steps); }
void lay_out(auto& io, Is<Cutoff> auto& x) { io(x.positive, x.value, x.bad, x.good); }
void lay_out(auto& io, Is<Description> auto& x) { io(x.sizes, x.count, x.cubes, x.truncated); }
void lay_out(auto& io, Is<Coordinate> auto& x) { io(x.shared, x.id); }
void lay_out(auto& io, Is<TableEdge> auto& x) { io(x.from, x.child); }
void lay_out(auto& io, Is<TableNode> auto& x) { io(x.level, x.edges); }
void lay_out(auto& io, Is<Descent> auto& x) { io(x.rank, x.set, x.first, x.past); }
void lay_out(auto& io, Is<Equation> auto& x) { io(x.terms, x.value); }
void lay_out(auto& io, Is<ReachInvariant::Cut> auto& x) { io(x.set, x.equation); }
void lay_out(auto& io, Is<ReachInvariant::Case> auto& x) { io(x.where, x.equations, x.cuts); }
void lay_out(auto& io, Is<ReachInvariant> auto& x) { io(x.start, x.set, x.cases, x.inequalities); }
void lay_out(auto& io, Is<Lasso> auto& x) { io(x.start, x.supply, x.stem, x.loop); }
void lay_out(auto& io, Is<Link> auto& x) { io(x.kind, x.premise, x.grown, x.closed); }
void lay_out(auto& io, Is<Rule> auto& x) { io(x.movers, x.signal, x.letter, x.guard, x.writes); }
void lay_out(auto& io, Is<Trap> auto& x) { io(x.direction, x.states, x.values, x.excused); }
void lay_out(auto& io, Is<HearingBound> auto& x) { io(x.letter, x.listeners, x.most); }
void lay_out(auto& io, Is<Layer> auto& x) { io(x.reason, x.rules, x.rank); }
void lay_out(auto& io, Is<PointPair> auto& x) { io(x.first, x.second); }
void lay_out(auto& io, Is<Summand> auto& x) { io(x.unknown, x.coefficient); }
void lay_out(auto& io, Is<Comparison> auto& x) { io(x.sum, x.least); }
void lay_out(auto& io, Is<Refutation::Multiple> auto& x) { io(x.comparison, x.multiplier); }

void lay_out(auto& io, Is<Move> auto& x) {
    io.state_or_outside(x.from);
    io.state_or_outside(x.to);
    io(x.count);
}

void lay_out(auto& io, Is<StepKind> auto& x) {
    io(x.form);
    if (x.form == StepKind::Form::free_move) return io(x.from, x.to);
    io(x.rule, x.reception);
}

void lay_out(auto& io, Is<Set> auto& x) {
    io(x.form);
    if (x.form == Form::sum) return io(x.terms, x.range, x.modulus);
    if (x.form == Form::values) return io(x.variable, x.values);
    if (x.form == Form::cube) io(x.bounds);
    io(x.operands);
}

void lay_out(auto& io, Is<Run> auto& x) {
    io(x.subquery, x.fewest, x.lead_in);
    io.line("start", x.start);
    io.table("steps", x.steps);
    io.line("end", x.end);
}

void lay_out(auto& io, Is<Derivation> auto& x) {
    io(x.from, x.level, x.links);
    if (io.format > 1) io(x.descents);
}

void lay_out(auto& io, Is<LowerBound> auto& x) {
    io(x.from, x.to, x.region);
    io.table("derivations", x.derivations);
}

void lay_out(auto& io, Is<ClosureEvidence> auto& x) {
    io(x.closure);
    io.line("upper", x.upper);
    io.table("lower", x.lower);
    if (io.format > 1) io.line("relative", x.relative);
}

void lay_out(auto& io, Is<Layering> auto& x) {
    io(x.bounding_sum);
    io.table("layers", x.layers);
}

void lay_out(auto& io, Is<StateEquationProof> auto& x) {
    io.line("thresholds", x.thresholds);
    io.line("ordered", x.ordered);
    io.table("traps", x.traps);
    io.table("listeners", x.hearing_bounds);
    io.line("layering", x.layering);
}

void lay_out(auto& io, Is<Refutation::Node> auto& x) {
    io(x.kind);
    if (x.kind == Refutation::Node::Kind::split) io(x.comparison);
    if (x.kind == Refutation::Node::Kind::farkas) io(x.multiples);
}

void lay_out(auto& io, Is<Refutation> auto& x) {
    io.table("comparisons", x.comparisons);
    io.table("cases", x.nodes);
}

void lay_out(auto& io, Is<Evidence> auto& x) {
    io.line("forward", x.direction);
    io.line("levels", x.levels);
    io.table("nodes", x.nodes);
    io.table("closures", x.closures);
    io.line("samples", x.samples);
    io.line("value", x.value);
    if (io.format > 1) io.line("invariant", x.invariant);
    if (io.format > 1) io.line("lasso", x.lasso);
    io.line_if_any("linear-scope", x.linear_scope);
    if (io.format < 3) return;
    io.line_if_any("linear-invariant", x.linear_invariant);
    io.line_if_any("state-equation", x.state_equation);
    io.line_if_any("side-run", x.side_run);
}

/// All that follows the name of the format and its version.
void lay_out(auto& io, Is<Certificate> auto& x) {
    io.line("name", x.name);
    io.line("states", x.model.states);
    io.line_if_any("counters", x.model.counters);
    io.line("letters", x.model.letters);
    io.table("variables", x.model.variables);
    io.table("rules", x.model.rules);
    io.line("protocol", x.model.protocol);
    io.table("sets", x.sets);
    io.line("query", x.query.asks, x.query.left, x.query.right);
    io.line("holds", x.claims.holds);
    io.line("cutoff", x.claims.cutoff);
    io.line("max", x.claims.maximum);
    io.line("predicate", x.claims.predicate);
    io.line("description", x.claims.description);
    io.line("run", x.claims.run);
    io.line("legs", x.subqueries);
    io.line("below-run", x.below_run);
    io.line("population", x.population);
    io.line_if_any("bounding-sum", x.bounding_sum);
    io.line_if_any("finite-reach", x.finite_reach);
    if (io.format > 2) io.table("refutations", x.refutations);
}

}  // namespace recount::certificate
