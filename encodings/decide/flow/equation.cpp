#include "encodings/decide/flow/equation.hpp"

#include <fmt/format.h>

#include "encodings/decide/bisection.hpp"
#include "model/analysis/membership.hpp"
#include "portfolio/tunables.hpp"
#include "support/limits.hpp"

namespace recount::smt::flows {

StateEquation::StateEquation(Session& session, const Net& net, FlowTheory& theory, const Objective& objective,
                             const Thresholds& thresholds, Detail detail)
    : session_(session),
      net_(net),
      theory_(theory),
      thresholds_(thresholds),
      detail_(detail),
      solver_(session.new_solver()),
      start_(session, net.model, "start") {
    session_.add(solver_, start_.valid(net.model) && start_.in(*objective.source));
    for (const SetPtr& end : objective.ends) {
        const bool is_first = runs_.empty();
        runs_.emplace_back(solver_, net, thresholds, start_, is_first ? "" : fmt::format("run{}_", runs_.size() + 1),
                           is_first ? objective.via : nullptr, is_first ? objective.within : nullptr);
        session_.add(solver_, runs_.back().end().in(*end));
    }
    if (objective.via || net.places() > tuning::sparse_places) first_needed_fact_ = theory.begin_with_equation();
}

std::optional<StateEquation::Solution> StateEquation::solve() { return solve(session_.context().bool_val(true)); }

std::optional<StateEquation::Solution> StateEquation::solve_above(const Solution& other) {
    return solve(size() > session_.context().int_val(size_of(other)));
}

std::optional<StateEquation::Solution> StateEquation::solve(const z3::expr& condition) {
    for (;;) {
        for (UnknownRun& run : runs_) run.add_facts(theory_.facts(), first_needed_fact_);
        const std::optional<z3::model> model = session_.solve(solver_, condition);
        if (!model) return std::nullopt;
        Solution solution;
        for (const UnknownRun& run : runs_) solution.push_back(run.value(*model));
        const auto teaches = [&](const Flow& flow) { return theory_.learn_from(flow, detail_); };
        if (std::ranges::none_of(solution,
                                 [&](const SolvedRun& run) { return std::ranges::any_of(run.segments, teaches); }))
            return solution;
    }
}

StateEquation::Solution StateEquation::smallest(Solution known) {
    largest_attained(-size_of(known), 0, [&](Count least) -> std::optional<Count> {
        std::optional<Solution> smaller = solve(size() <= session_.context().int_val(-least));
        if (!smaller) return std::nullopt;
        known = std::move(*smaller);
        return -size_of(known);
    });
    return known;
}

Count StateEquation::largest(const Weights& sum) {
    const auto attain = [&](Count least) -> std::optional<Count> {
        const std::optional<Solution> solution =
            solve(runs_.front().end().sum(sum) >= session_.context().int_val(least));
        if (!solution) return std::nullopt;
        return value_of(sum, solution->front().whole().end);
    };
    return attain(limits::constant) ? unbounded : largest_attained(-1, limits::constant, attain);
}

bool StateEquation::refine(const Solution& solution, const Flow& stuck) {
    const std::optional<std::size_t> threshold = threshold_to_add(solution, stuck);
    if (!threshold) return order_neighbours(solution);
    first_needed_fact_ = theory_.begin_with_equation();
    with_points_.push_back(*threshold);
    for (UnknownRun& run : runs_) run.add_crossing(*thresholds_.sides[*threshold]);
    return true;
}

// The best threshold is one that many stuck transitions wait for; after those, one that the used transitions test.
std::optional<std::size_t> StateEquation::threshold_to_add(const Solution& solution, const Flow& stuck) const {
    if (!thresholds_.restrict_anything()) return std::nullopt;
    std::map<std::size_t, std::pair<Count, Count>> demand;
    for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
        if (std::ranges::none_of(solution, [&](const SolvedRun& run) { return run.whole().fired[transition] > 0; }))
            continue;
        const bool waits = stuck.fired[transition] > 0 && !thresholds_.allow(transition, stuck.start);
        for (const std::size_t threshold : thresholds_.tested_by(transition))
            ++(waits ? demand[threshold].first : demand[threshold].second);
    }
    std::erase_if(demand, [&](const auto& entry) {
        const SetExpr& side = *thresholds_.sides[entry.first];
        const auto crosses = [&](const SolvedRun& run) {
            return !contains(side, run.whole().start) && contains(side, run.whole().end);
        };
        return std::ranges::count(with_points_, entry.first) > 0 || std::ranges::none_of(solution, crosses);
    });
    if (demand.empty()) return std::nullopt;
    return std::ranges::max_element(demand, {}, [](const auto& entry) { return entry.second; })->first;
}

bool StateEquation::order_neighbours(const Solution& solution) {
    const std::size_t before = ordered_.size();
    for (std::size_t i = 0; i < runs_.size(); ++i) {
        const std::vector<std::uint32_t> order = solution[i].order(net_);
        for (std::size_t position = 1; position < order.size(); ++position) {
            const PointPair pair{order[position - 1], order[position]};
            if (runs_[i].is_ordered(pair)) continue;
            ordered_.push_back(pair);
            for (UnknownRun& run : runs_) run.order(pair);
        }
    }
    return ordered_.size() > before;
}

void StateEquation::exclude(const Solution& solution) {
    z3::expr_vector alike(session_.context());
    alike.push_back(size() == session_.context().int_val(size_of(solution)));
    for (std::size_t end = 0; end < runs_.size(); ++end) {
        for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
            const z3::expr is_used = runs_[end].firings()[transition] > 0;
            alike.push_back(solution[end].whole().fired[transition] > 0 ? is_used : !is_used);
        }
    }
    session_.add(solver_, !all(alike));
}

void StateEquation::record_unsolvable(const std::string& claim) { session_.record(claim, all(solver_.assertions())); }

Evidence StateEquation::evidence() const {
    Evidence evidence;
    StateEquationProof proof{.ordered = ordered_};
    for (const std::size_t threshold : with_points_)
        proof.thresholds.push_back(evidence.add(thresholds_.sides[threshold]));
    for (const Fact& fact : theory_.facts()) {
        if (fact.trap) proof.traps.push_back(*fact.trap);
        if (fact.hearing_bound) proof.hearing_bounds.push_back(*fact.hearing_bound);
    }
    evidence.state_equation = std::move(proof);
    return evidence;
}

}  // namespace recount::smt::flows
