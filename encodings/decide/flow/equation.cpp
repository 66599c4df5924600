#include "encodings/decide/flow/equation.hpp"

#include <ranges>

#include <fmt/format.h>

#include "encodings/decide/bisection.hpp"
#include "model/analysis/membership.hpp"
#include "portfolio/tunables.hpp"
#include "support/limits.hpp"

namespace recount::smt::flows {

StateEquation::StateEquation(Session& session, const Net& net, FlowTheory& theory, const Objective& objective,
                             const Thresholds& thresholds, Detail detail)
    : session_(session), net_(net), theory_(theory), detail_(detail), solver_(session.new_solver()) {
    const Terms start(session, net.model, "start");
    session_.add(solver_, start.valid(net.model) && start.in(*objective.source));
    for (const SetPtr& end : objective.ends) {
        add_path(start, thresholds.crossed.size() + (paths_.empty() && objective.via ? 2 : 1), thresholds);
        session_.add(solver_, paths_.back().back().now.in(*end));
    }
    add_waypoint(objective);
    // The conserved sums follow from the state equation, and cost much if each phase has them too.
    if (paths_.front().size() > 1 || net.places() > tuning::sparse_places) facts_added_ = theory.begin_with_equation();
}

void StateEquation::add_path(const Terms& start, std::size_t phases, const Thresholds& thresholds) {
    const std::string run = paths_.empty() ? "" : fmt::format("run{}_", paths_.size() + 1);
    std::vector<FlowTerms>& path = paths_.emplace_back();
    const std::size_t stride = thresholds.has_single_steps ? 2 : 1;
    while (path.size() <= stride * (phases - 1)) {
        const bool is_step = path.size() % stride == 1;
        const std::string prefix =
            phases == 1 ? run : fmt::format("{}{}{}_", run, is_step ? "step" : "phase", path.size() / stride + 1);
        FlowTerms flow{path.empty() ? start : path.back().now, {}, Terms(session_, net_.model, prefix + 'x')};
        session_.add(solver_, flow.now.valid(net_.model));
        z3::expr_vector firings(session_.context());
        for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
            const z3::expr fired = session_.context().int_const(
                fmt::format("{}fired{}", prefix, net_.transitions[transition].rule + 1).c_str());
            flow.fired.push_back(fired);
            session_.add(solver_, fired >= 0);
            if (!net_.rule(transition).is_reception()) firings.push_back(fired);
            if (!thresholds.guards.empty())
                session_.add(solver_, fired <= 0 || flow.start.in(*thresholds.guards[transition]));
        }
        if (is_step) session_.add(solver_, total(firings) <= 1);
        for (const SetPtr& side : thresholds.crossed) {
            session_.add(solver_, is_step || stride == 1 ? z3::implies(flow.start.in(*side), flow.now.in(*side))
                                                         : flow.start.in(*side) == flow.now.in(*side));
        }
        path.push_back(std::move(flow));
    }
}

// The waypoint splits a phase in two, for which the path has one to spare.
void StateEquation::add_waypoint(const Objective& objective) {
    const std::vector<FlowTerms>& path = paths_.front();
    z3::expr stays = session_.context().bool_val(true);
    z3::expr_vector waypoints(session_.context());
    for (const FlowTerms& flow : std::views::reverse(path)) {
        if (objective.within) assign(stays, stays && flow.now.in(*objective.within));
        if (objective.via) waypoints.push_back(stays && flow.now.in(*objective.via));
    }
    session_.add(solver_, objective.via ? any(waypoints) : stays);
}

void StateEquation::add_new_facts() {
    for (; facts_added_ < theory_.facts().size(); ++facts_added_) {
        for (const std::vector<FlowTerms>& path : paths_) {
            for (const FlowTerms& flow : path) session_.add(solver_, flow.holds(net_, theory_.facts()[facts_added_]));
        }
    }
}

std::optional<StateEquation::Solution> StateEquation::solve() { return solve(session_.context().bool_val(true)); }

std::optional<StateEquation::Solution> StateEquation::solve_above(const Solution& other) {
    return solve(size() > session_.context().int_val(size_of(other)));
}

std::optional<StateEquation::Solution> StateEquation::solve(const z3::expr& condition) {
    for (;;) {
        add_new_facts();
        const std::optional<z3::model> model = session_.solve(solver_, condition);
        if (!model) return std::nullopt;
        Solution solution;
        for (const std::vector<FlowTerms>& terms_of_path : paths_) {
            Path& path = solution.emplace_back();
            for (const FlowTerms& terms : terms_of_path) {
                Flow& flow = path.emplace_back(Flow{terms.start.value(*model), {}, terms.now.value(*model)});
                for (const z3::expr& count : terms.fired) flow.fired.push_back(count_of(*model, count));
            }
        }
        const auto teaches = [&](const Flow& flow) { return theory_.learn_from(flow, detail_); };
        if (std::ranges::none_of(solution, [&](const Path& path) { return std::ranges::any_of(path, teaches); }))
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
            solve(paths_.front().back().now.sum(sum) >= session_.context().int_val(least));
        if (!solution) return std::nullopt;
        return value_of(sum, solution->front().back().end);
    };
    return attain(limits::constant) ? unbounded : largest_attained(-1, limits::constant, attain);
}

void StateEquation::exclude(const Solution& solution) {
    z3::expr_vector alike(session_.context());
    alike.push_back(size() == session_.context().int_val(size_of(solution)));
    for (std::size_t end = 0; end < paths_.size(); ++end) {
        for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
            z3::expr_vector uses(session_.context());
            for (const FlowTerms& flow : paths_[end]) uses.push_back(flow.fired[transition] > 0);
            const auto fires = [&](const Flow& flow) { return flow.fired[transition] > 0; };
            alike.push_back(std::ranges::any_of(solution[end], fires) ? any(uses) : !any(uses));
        }
    }
    session_.add(solver_, !all(alike));
}

void StateEquation::record_unsolvable(const std::string& claim) { session_.record(claim, all(solver_.assertions())); }

}  // namespace recount::smt::flows
