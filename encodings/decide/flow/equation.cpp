#include "encodings/decide/flow/equation.hpp"

#include <fmt/format.h>

#include "encodings/decide/bisection.hpp"
#include "model/analysis/membership.hpp"
#include "support/limits.hpp"

namespace recount::smt::flows {

StateEquation::StateEquation(Session& session, const Net& net, FlowTheory& theory, const Objective& objective,
                             Detail detail)
    : session_(session), net_(net), theory_(theory), detail_(detail), solver_(session.new_solver()) {
    const Terms start(session, net.model, "start");
    session_.add(solver_, start.valid(net.model) && start.in(*objective.source));
    for (const SetPtr& end : objective.ends) {
        const std::string prefix = flows_.empty() ? "" : fmt::format("run{}_", flows_.size() + 1);
        FlowTerms& flow = flows_.emplace_back(FlowTerms{start, {}, Terms(session, net.model, prefix + 'x')});
        session_.add(solver_, flow.now.valid(net.model) && flow.now.in(*end));
        for (const Transition& transition : net.transitions) {
            flow.fired.push_back(
                session.context().int_const(fmt::format("{}fired{}", prefix, transition.rule + 1).c_str()));
            session_.add(solver_, flow.fired.back() >= 0);
        }
    }
}

void StateEquation::add_new_facts() {
    for (; facts_added_ < theory_.facts().size(); ++facts_added_) {
        for (const FlowTerms& flow : flows_) session_.add(solver_, flow.holds(net_, theory_.facts()[facts_added_]));
    }
}

std::optional<StateEquation::Solution> StateEquation::solve() { return solve(session_.context().bool_val(true)); }

std::optional<StateEquation::Solution> StateEquation::solve_above(Count agents) {
    return solve(flows_.front().start.size() > session_.context().int_val(agents));
}

std::optional<StateEquation::Solution> StateEquation::solve(const z3::expr& condition) {
    for (;;) {
        add_new_facts();
        const std::optional<z3::model> model = session_.solve(solver_, condition);
        if (!model) return std::nullopt;
        Solution solution;
        for (const FlowTerms& terms : flows_) {
            Flow& flow = solution.emplace_back(Flow{terms.start.value(*model), {}, terms.now.value(*model)});
            for (const z3::expr& count : terms.fired) flow.fired.push_back(count_of(*model, count));
        }
        if (std::ranges::none_of(solution, [&](const Flow& flow) { return theory_.learn_from(flow, detail_); }))
            return solution;
    }
}

StateEquation::Solution StateEquation::smallest(Solution known) {
    largest_attained(-known.front().start.size(), 0, [&](Count least) -> std::optional<Count> {
        std::optional<Solution> smaller = solve(flows_.front().start.size() <= session_.context().int_val(-least));
        if (!smaller) return std::nullopt;
        known = std::move(*smaller);
        return -known.front().start.size();
    });
    return known;
}

Count StateEquation::largest(const Weights& sum) {
    const auto attain = [&](Count least) -> std::optional<Count> {
        const std::optional<Solution> solution =
            solve(flows_.front().now.sum(sum) >= session_.context().int_val(least));
        if (!solution) return std::nullopt;
        return value_of(sum, solution->front().end);
    };
    return attain(limits::constant) ? unbounded : largest_attained(-1, limits::constant, attain);
}

void StateEquation::exclude(const Solution& solution) {
    z3::expr_vector alike(session_.context());
    alike.push_back(flows_.front().start.size() == session_.context().int_val(solution.front().start.size()));
    for (std::size_t end = 0; end < flows_.size(); ++end) {
        for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
            const z3::expr used = flows_[end].fired[transition] > 0;
            alike.push_back(solution[end].fired[transition] > 0 ? used : !used);
        }
    }
    session_.add(solver_, !all(alike));
}

void StateEquation::prove_unsolvable(const std::string& claim) {
    add_new_facts();
    session_.prove(claim, all(solver_.assertions()));
}

}  // namespace recount::smt::flows
