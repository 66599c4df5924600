// An upper bound holds the operand, and no step leaves it. A lower bound is reached from a part of the operand.

#include "encodings/confirm/bounds.hpp"

#include "encodings/confirm/closedness.hpp"
#include "encodings/confirm/derivations.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt {
namespace {

bool names_only_its_nodes(const ClosureEvidence& closure, std::size_t nodes) {
    std::vector<NodeId> named = closure.upper;
    for (const LowerBound& lower : closure.lower) {
        named.insert(named.end(), {lower.from, lower.to, lower.region});
        for (const Derivation& derivation : lower.derivations) {
            named.push_back(derivation.from);
            for (const Link& link : derivation.links) named.insert(named.end(), {link.grown, link.closed});
            for (const Descent& descent : derivation.descents) named.push_back(descent.set);
        }
    }
    return std::ranges::all_of(named, [&](NodeId id) { return id < nodes; });
}

// A node is whatever formula its table spells, so the order of its levels and edges does not matter here.
std::vector<SetPtr> checked_node_sets(const Model& model, const Evidence& evidence, const Budget& budget) {
    const std::size_t nodes = evidence.node_count();
    bool fits = evidence.value < nodes;
    for (const Coordinate level : evidence.levels) {
        fits = fits && level.id < (level.shared ? model.variables.size() : model.states.size());
    }
    std::size_t edges = 0;
    for (std::uint32_t id = 2; id < nodes; ++id) {
        const TableNode& node = evidence.node(NodeId{id});
        fits = fits && node.level < evidence.levels.size();
        for (const TableEdge& edge : node.edges) fits = fits && edge.child < id && edge.from >= 0;
        edges += node.edges.size();
    }
    for (const ClosureEvidence& closure : evidence.closures) fits = fits && names_only_its_nodes(closure, nodes);
    if (const auto& invariant = evidence.invariant) {
        const auto is_state = [&](Term term) { return term.state < model.states.size(); };
        fits = fits && invariant->set < nodes && !evidence.sets.at(invariant->start)->has_closure;
        for (const auto& [set, inequality] : invariant->inequalities)
            fits = fits && std::ranges::all_of(inequality.terms, is_state);
        for (const ReachInvariant::Case& each : invariant->cases) {
            fits = fits && each.where < nodes;
            for (const Equation& equation : each.equations)
                fits = fits && std::ranges::all_of(equation.terms, is_state);
        }
    }
    if (!fits) throw Refuted("the evidence names a node, a level or a state that is not there");
    if (edges > tuning::z3_edges) throw LimitReached("the diagrams are too large for Z3");
    budget.poll(edges * 4 * sizeof(SetExpr));
    return node_sets(model, evidence);
}

std::string name_of_closure(const Model& model, const SetExpr& set) {
    constexpr std::size_t longest = 70;
    const std::string name = spell(model, set);
    return name.size() <= longest ? name : printable(name.substr(0, longest)) + "...)";
}

}  // namespace

Bounds::Bounds(Session& session, const Model& model, const Evidence& evidence, Interval sizes)
    : session_(session),
      model_(model),
      evidence_(evidence),
      nodes_(checked_node_sets(model, evidence, session.budget())),
      point_(session, model, "x"),
      scope_(sizes == any_count ? point_.valid(model) : point_.valid(model) && within(point_.size(model), sizes)) {}

void Bounds::add_reached(const SetPtr& origin, const Configuration& member) {
    origin_ = origin;
    reached_ = make_set(cube_of(member));
}

void Bounds::prove_empty(const std::string& claim, const SetPtr& set) {
    session_.prove(claim, scope_ && point_.in(*set));
}

void Bounds::prove_subset(const std::string& claim, const SetPtr& part, const SetPtr& whole) {
    prove_empty(claim, all_of({part, negation(whole)}));
}

bool Bounds::is_subset(const SetPtr& part, const SetPtr& whole) {
    z3::solver solver = session_.new_solver();
    return !session_.solve(solver, scope_ && point_.in(*part) && !point_.in(*whole));
}

SetPtr Bounds::bound(const SetPtr& set, bool upper) {
    if (!set || !set->has_closure) return set;
    if (const auto known = known_.find({set, upper}); known != known_.end()) return known->second;
    session_.budget().poll();
    const SetPtr result = std::visit(
        Overloaded{[&](const Not& form) { return negation(bound(form.operand, !upper)); },
                   [&](const Named& form) { return bound(form.operand, upper); },
                   [&](const Closure& form) { return upper ? closure_above(*set, form) : closure_below(*set, form); },
                   [&](Junction form) {
                       for (SetPtr& operand : form.operands) operand = bound(operand, upper);
                       return make_set(std::move(form));
                   },
                   [&](const auto& /*atom*/) { return set; }},
        set->form);
    return known_[{set, upper}] = result;
}

// The cuts are only a help for the checker: Z3 reasons about the equations themselves.
SetPtr Bounds::invariant() {
    if (invariant_) return invariant_;
    if (!evidence_.invariant) throw Refuted("a bound is relative to no invariant");
    std::vector<SetPtr> parts = linear_conditions(*evidence_.invariant, nodes_);
    parts.push_back(nodes_[evidence_.invariant->set]);
    const SetPtr whole = all_of(std::move(parts));
    prove_subset("the invariant holds its start", evidence_.sets.at(evidence_.invariant->start), whole);
    session_.assuming(point_.valid(model_),
                      [&] { prove_closed(model_, point_, "the invariant", *whole, Direction::forward); });
    return invariant_ = whole;
}

// A relative bound becomes an ordinary one with the help of the invariant, which no step leaves.
SetPtr Bounds::closure_above(const SetExpr& set, const Closure& form) {
    const SetPtr region = above(form.within);
    const SetPtr allowed = region ? region : constant_set(true);
    std::vector<SetPtr> parts{allowed};
    for (const ClosureEvidence& evidence : evidence_.closures) {
        if (evidence_.sets.at(evidence.closure).get() != &set) continue;
        for (const NodeId upper : evidence.upper) {
            const std::string name = "the upper bound of " + name_of_closure(model_, set);
            const bool forward = form.direction == Direction::forward;
            const SetPtr closed = !evidence.relative ? nodes_[upper]
                                  : forward          ? all_of({nodes_[upper], invariant()})
                                                     : any_of({nodes_[upper], negation(invariant())});
            prove_subset(name + " holds its operand", all_of({above(form.operand), allowed}), closed);
            parts.push_back(closed);
            if (evidence.relative && forward && upper == evidence_.invariant->set) continue;
            session_.assuming(point_.valid(model_),
                              [&] { prove_closed(model_, point_, name, *closed, form.direction, region); });
        }
    }
    return all_of(std::move(parts));
}

// A run that ends in the region was never outside it, so it began in the operand. If the region does not lie in
// `within`, the run must also be shown to stay in `lower.to`, and that to lie in `within`.
SetPtr Bounds::closure_below(const SetExpr& set, const Closure& form) {
    std::vector<SetPtr> parts;
    if (form.direction == Direction::forward && form.operand == origin_ && !form.within) parts.push_back(reached_);
    for (const ClosureEvidence& evidence : evidence_.closures) {
        if (evidence_.sets.at(evidence.closure).get() != &set) continue;
        for (const LowerBound& lower : evidence.lower) {
            const std::string name = "the lower bound of " + name_of_closure(model_, set);
            if (evidence.relative && form.direction == Direction::forward) throw Refuted(name + " is relative");
            const SetPtr region =
                evidence.relative ? all_of({nodes_[lower.region], invariant()}) : nodes_[lower.region];
            parts.push_back(all_of({nodes_[lower.to], region}));
            prove_subset(name + " starts in its operand", all_of({nodes_[lower.from], region}), below(form.operand));
            const bool confined = form.within && !is_subset(region, below(form.within));
            if (form.within) {
                prove_subset(name + " lies where the runs may go", confined ? parts.back() : region,
                             below(form.within));
            }
            session_.assuming(point_.valid(model_), [&] {
                if (lower.region != 1) {
                    prove_closed(model_, point_, "the region of " + name, *region, opposite(form.direction));
                }
                DerivationProver(model_, point_, evidence_, nodes_, form.direction, confined).prove(lower, name);
            });
        }
    }
    if (parts.empty() && !form.within) return below(form.operand);
    return any_of(std::move(parts));
}

bool is_proper(const Model& model, const Cube& cube) {
    const auto has_counts = [&](const Bound& bound) {
        return bound.state < model.states.size() && bound.range.low >= 0 && !bound.range.empty();
    };
    const auto has_values = [&](const ValueIn& test) {
        return test.variable < model.variables.size() && !test.values.empty() &&
               test.values.front() < model.domain(test.variable).size;
    };
    return std::ranges::all_of(cube.bounds, has_counts) && std::ranges::all_of(cube.shared, has_values) &&
           std::ranges::adjacent_find(cube.bounds, std::greater_equal{}, &Bound::state) == cube.bounds.end() &&
           std::ranges::adjacent_find(cube.shared, std::greater_equal{}, &ValueIn::variable) == cube.shared.end();
}

}  // namespace recount::smt
