#include "checker/rules/boundedness.hpp"

#include "checker/kernel/measure.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {

// A reception is among the rules, so no receiver raises the sum either.
bool is_structurally_bounded(const System& system, const std::vector<Term>& bounding_sum) {
    if (system.keeps_size) return true;
    for (std::size_t position = 0; const auto [state, weight] : bounding_sum)
        require(state == position++ && weight > 0, "a weight is out of order or range");
    const WeightedSum sum(system.model, bounding_sum);
    return bounding_sum.size() == system.model.states.size() &&
           std::ranges::none_of(system.model.rules, [&](const Rule& rule) { return sum.rise(rule.movers) > 0; });
}

bool is_bounded(Context& context) {
    System& system = context.system;
    const Asks asks = context.certificate.query.asks;
    const std::optional<Evidence>& evidence = context.certificate.finite_reach;
    if (!evidence || (asks != Asks::ensures && asks != Asks::cutoff))
        return is_structurally_bounded(system, context.certificate.bounding_sum);
    Bounds& bounds = context.bounds(*evidence);
    const Id starts = populated(system, asks, system.listed(context.certificate.query.left));
    const Ref reached = bounds.at_most({system.post(starts)});
    bounds.insist(is_finite(bounds.diagrams, system.model, reached), "the reachable set is not shown to be finite");
    return true;
}

}  // namespace recount::checker
