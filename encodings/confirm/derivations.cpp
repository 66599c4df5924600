// Z3 decides every rule of inference as a formula over whole configurations, so no reading of the diagrams' structure
// is trusted. What C++ keeps is the list of facts, each with the coordinates that its runs change, and these two
// arguments:
//
// Induction. Let every member of `grown` be in X, or come from a member of the premise that has a fixed number more or
// fewer agents in a state q. If the premise is reached from `grown` without a change to q, going back ends in X. For q
// cannot fall for ever; and it cannot rise for ever if there are only so many agents, or if it has a bound outside X.
//
// Descent. Let every member of a set come from X, or from a member of the same set with a lower rank, by steps of which
// none has a higher rank at its premise. Ranks are never negative, so going back ends in X. The same goes for each
// descent around this one, since no step in it raises those ranks either.
//
// Lifting. Let a fact say that x is reached from some y in u, equal to x outside some coordinates. If every such y lies
// in `from`, then x is reached from `from`.

#include "encodings/confirm/derivations.hpp"

#include <fmt/format.h>

#include "portfolio/tunables.hpp"

namespace recount::smt {
namespace {

template <class SomeTerms>
auto& term_at(SomeTerms& terms, Coordinate coordinate) {
    return coordinate.shared ? terms.shared[coordinate.id] : terms.agents[coordinate.id];
}

/// The coordinates whose terms differ, each with the difference if it is a number.
std::map<Coordinate, std::optional<Count>> differences(const Terms& a, const Terms& b) {
    std::map<Coordinate, std::optional<Count>> found;
    for (const bool shared : {false, true}) {
        for (std::uint32_t id = 0; id < (shared ? a.shared : a.agents).size(); ++id) {
            const Coordinate place{shared, id};
            if (z3::eq(term_at(a, place), term_at(b, place))) continue;
            Count number = 0;
            const bool constant = (term_at(a, place) - term_at(b, place)).simplify().is_numeral_i64(number);
            if (!constant || number != 0) found[place] = constant ? std::optional(number) : std::nullopt;
        }
    }
    return found;
}

}  // namespace

/// Proposes a fact for each configuration, by following two diagrams down side by side. A wrong choice proves nothing.
class DerivationProver::Lifting {
public:
    Lifting(DerivationProver& prover, NodeId from, NodeId to) : prover_(prover), root_{from, to, 0} { visit(root_); }

    Coordinates changed;

    /// A formula that is `leaf` of the proposed fact, and false where there is none.
    z3::expr choice(const std::function<z3::expr(const Fact&)>& leaf) {
        z3::context& context = prover_.point_.context();
        std::map<Place, z3::expr> formulas;
        for (const auto& [place, fact, cases] : order_) {
            prover_.point_.session().budget().poll();
            z3::expr formula = fact != nullptr ? leaf(*fact) : context.bool_val(false);
            for (const auto& [least, below] : cases) {
                const Coordinate tested = prover_.evidence_.levels[std::get<2>(below) - 1];
                assign(formula,
                       z3::ite(term_at(prover_.point_, tested) >= context.int_val(least), formulas.at(below), formula));
            }
            formulas.emplace(place, formula);
        }
        return formulas.at(root_);
    }

private:
    using Place = std::tuple<NodeId, NodeId, std::size_t>;  ///< With the first level that the runs may change.

    struct Visit {
        Place place;
        const Fact* fact = nullptr;
        std::vector<std::pair<Count, Place>> cases;
    };

    [[nodiscard]] std::size_t level_of(NodeId node) const {
        return node < 2 ? SIZE_MAX : prover_.evidence_.node(node).level;
    }

    [[nodiscard]] std::vector<TableEdge> edges_at(NodeId node, std::size_t level) const {
        return level_of(node) == level ? prover_.evidence_.node(node).edges : std::vector<TableEdge>{{0, node}};
    }

    void visit(const Place& place) {
        if (!seen_.insert(place).second) return;
        prover_.point_.session().budget().poll();
        const auto [from, to, first] = place;
        const std::size_t level = std::min(level_of(from), level_of(to));
        Visit result{place, nullptr, {}};
        if (const auto known = prover_.facts_.find({from, to});
            known != prover_.facts_.end() && known->second.top >= first) {
            result.fact = &known->second;
            changed.insert(result.fact->changed.begin(), result.fact->changed.end());
        } else if (from != to && level != SIZE_MAX) {
            std::map<Count, std::pair<std::optional<NodeId>, std::optional<NodeId>>> starts;
            for (const TableEdge& edge : edges_at(from, level)) starts[edge.from].first = edge.child;
            for (const TableEdge& edge : edges_at(to, level)) starts[edge.from].second = edge.child;
            Place below{{}, {}, level + 1};
            for (const auto& [least, children] : starts) {
                below = {children.first.value_or(std::get<0>(below)), children.second.value_or(std::get<1>(below)),
                         level + 1};
                visit(below);
                result.cases.emplace_back(least, below);
            }
        }
        order_.push_back(std::move(result));
    }

    DerivationProver& prover_;
    Place root_;
    std::set<Place> seen_;
    std::vector<Visit> order_;  ///< Each after those below it.
};

DerivationProver::DerivationProver(const Model& model, const Terms& point, const Evidence& evidence,
                                   const std::vector<SetPtr>& nodes, Direction direction, bool confined)
    : model_(model),
      point_(point),
      evidence_(evidence),
      nodes_(nodes),
      direction_(direction),
      confined_(confined),
      step_kinds_(model, point.session().budget()),
      at_point_(point) {
    for (const Coordinate level : evidence.levels) levels_.emplace(level, levels_.size());
}

z3::expr DerivationProver::in(NodeId node) { return at_point_.of(nodes_[node]); }

void DerivationProver::prove(const LowerBound& bound, const std::string& name) {
    for (const Derivation& derivation : bound.derivations) {
        Fact fact{derivation.from, derivation.from, {}, SIZE_MAX};
        std::vector<Descent> open;
        std::size_t opened = 0;
        for (std::size_t i = 0; i < derivation.links.size(); ++i) {
            const std::vector<Descent>& descents = derivation.descents;
            while (opened < descents.size() && descents[opened].first == i) open.push_back(descents[opened++]);
            fact.changed.merge(prove_link("for " + name, fact.to, derivation.links[i], derivation.level, open));
            fact.to = derivation.links[i].closed;
            for (; !open.empty() && open.back().past == i + 1; open.pop_back())
                point_.session().prove("for " + name + ", a descent shows what it assumes",
                                       in(open.back().set) && !in(fact.to));
        }
        if (!open.empty()) throw Refuted("a descent of the evidence does not end");
        for (const Coordinate changed : fact.changed) fact.top = std::min(fact.top, levels_[changed]);
        Fact& kept = facts_.try_emplace({fact.from, fact.to}, fact).first->second;
        if (fact.top > kept.top) kept = fact;
    }
    prove_lifted("for " + name, bound.from, bound.to);
}

DerivationProver::Coordinates DerivationProver::prove_link(const std::string& claim, NodeId before, const Link& link,
                                                           std::size_t level, const std::vector<Descent>& open) {
    Session& session = point_.session();
    if (!open.empty() && link.grown != link.closed) throw Refuted("a link of a descent takes more than one step");
    Coordinates changed = prove_lifted(claim, link.grown, link.closed);
    const std::string step =
        fmt::format("{}, node {} is reached from node {}", claim, std::size_t{link.grown}, std::size_t{before});
    if (confined_) {
        session.prove(step + " without leaving it",
                      (in(before) && !in(link.grown)) || (in(link.grown) && !in(link.closed)));
    }
    if (link.grown == before) return changed;
    const z3::expr gained = in(link.grown) && !in(before);
    if (link.kind.form == StepKind::Form::nothing) {
        session.prove(step, gained);
        return changed;
    }
    const Arrival arrival = step_kinds_.arrival(link.kind, direction_, point_, [&](StateId state) {
        return levels_[{false, state}] >= level;
    });
    const auto moved = differences(arrival.origin, point_);
    using Premise = Link::Premise;
    const bool is_induction = link.premise == Premise::grown || link.premise == Premise::closed;
    const bool well_founded = is_induction && std::ranges::any_of(moved, [&](const auto& entry) {
                                  const auto& [place, difference] = entry;
                                  return !place.shared && difference &&
                                         (link.premise == Premise::grown || !changed.contains(place)) &&
                                         (*difference < 0 || conservative_ || is_bounded(gained, place));
                              });
    const bool descends = link.premise == Premise::assumed && !open.empty();
    const NodeId premise = descends                                          ? open.back().set
                           : well_founded && link.premise == Premise::grown  ? link.grown
                           : well_founded && link.premise == Premise::closed ? link.closed
                                                                             : before;
    z3::expr arrives = arrival.condition && arrival.origin.in(*nodes_[premise]);
    for (const Descent& descent : open) {
        const auto is_proper_term = [&](Term term) {
            return term.state < model_.states.size() && term.coefficient > 0;
        };
        if (!std::ranges::all_of(descent.rank, is_proper_term)) throw Refuted("a rank of the evidence may be negative");
        const int fall = descends && &descent == &open.back() ? 1 : 0;
        assign(arrives, arrives && arrival.origin.sum(descent.rank) + fall <= point_.sum(descent.rank));
    }
    for (const auto& entry : moved) changed.insert(entry.first);
    for (const Terms& between : confined_ ? arrival.passed : std::vector<Terms>{}) {
        assign(arrives, arrives && between.in(*nodes_[link.closed]));
        for (const auto& entry : differences(between, point_)) changed.insert(entry.first);
    }
    // A variable that has one value keeps it, whatever is written.
    std::erase_if(changed,
                  [&](Coordinate place) { return place.shared && model_.domain(VariableId{place.id}).size == 1; });
    prove_arrival(step, gained, arrival, arrives);
    return changed;
}

bool DerivationProver::is_bounded(const z3::expr& set, Coordinate count) {
    Session& session = point_.session();
    const z3::expr beyond = set && term_at(point_, count) > point_.context().int_val(unbounded);
    z3::solver solver = session.new_solver();
    if (session.solve(solver, point_.valid(model_) && beyond)) return false;
    session.record("a count that an induction raises has a bound", beyond);
    return true;
}

// The few values that a variable may have had are spelled out, since Z3 is much faster without a quantifier.
void DerivationProver::prove_arrival(const std::string& claim, const z3::expr& gained, const Arrival& arrival,
                                     z3::expr arrives) {
    z3::context& context = point_.context();
    z3::expr_vector unknowns(context);
    for (const z3::expr& flow : arrival.flows) unknowns.push_back(flow);
    std::size_t cases = 1;
    for (const VariableId variable : arrival.overwritten) {
        const std::uint32_t values = model_.domain(variable).size;
        if (cases * values > tuning::value_cases) {
            unknowns.push_back(arrival.origin.shared[variable]);
            continue;
        }
        cases *= values;
        z3::expr_vector options(context);
        for (Count value = 0; value < values; ++value) {
            options.push_back(replaced(arrives, arrival.origin.shared[variable], context.int_val(value)));
        }
        assign(arrives, any(options));
    }
    if (unknowns.empty()) return point_.session().prove(claim, gained && !arrives);
    point_.session().prove_quantified(claim, gained && !for_some(unknowns, arrives));
}

// Lifting, as above. `other` is the y of every fact at once, which is sound because each x is assigned only one fact.
DerivationProver::Coordinates DerivationProver::prove_lifted(const std::string& claim, NodeId from, NodeId to) {
    if (from == to) return {};
    if (const auto known = facts_.find({from, to}); known != facts_.end()) return known->second.changed;
    Lifting lifting(*this, from, to);
    Terms other = point_;
    for (const Coordinate place : lifting.changed) {
        assign(term_at(other, place),
               point_.context().int_const(fmt::format("y{}{}", place.shared ? "v" : "", place.id).c_str()));
    }
    Membership at_other(other);
    const auto lies_in = [&](NodeId part, NodeId whole) {
        return z3::implies(at_other.of(nodes_[part]), at_other.of(nodes_[whole]));
    };
    const z3::expr served = lifting.choice([&](const Fact& fact) {
        z3::expr_vector same(point_.context());
        for (const Coordinate place : lifting.changed) {
            if (!fact.changed.contains(place)) same.push_back(term_at(other, place) == term_at(point_, place));
        }
        const z3::expr starts = lies_in(fact.from, from);
        return in(fact.to) && z3::implies(all(same), confined_ ? starts && lies_in(fact.to, to) : starts);
    });
    point_.session().prove(fmt::format("{}, node {} is reached from node {} by what was shown of their parts", claim,
                                       std::size_t{to}, std::size_t{from}),
                           in(to) && !in(from) && other.valid_beside(model_, point_) && !served);
    return lifting.changed;
}

}  // namespace recount::smt
