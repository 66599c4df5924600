// The query is turned into subqueries, and each claim is handed to the proof rule for its kind. The verdict must be the
// one that follows from the other claims.

#include "checker/claims.hpp"

#include "checker/rules/boundedness.hpp"
#include "checker/rules/cutoff.hpp"
#include "checker/rules/description.hpp"
#include "checker/rules/emptiness.hpp"
#include "checker/rules/fewest_agents.hpp"
#include "checker/rules/maximum.hpp"
#include "checker/rules/members.hpp"
#include "checker/rules/run.hpp"

namespace recount::checker {
namespace {

void check_that_claims_fit(Asks asks, const certificate::Claims& claims) {
    constexpr const char* misfit = "the claims do not fit the query";
    require(claims.cutoff.has_value() == (asks == Asks::cutoff), misfit);
    require(claims.description.has_value() == (asks == Asks::description), misfit);
    require(!claims.maximum || asks == Asks::maximum, misfit);
    require(!claims.predicate || (asks == Asks::well_specified && claims.holds), misfit);
    require(!claims.run || (asks != Asks::finite && asks != Asks::description), misfit);
}

/// Whether some claim rests on the bottom components of a finite Markov chain. A run that makes a property fail does
/// not, and neither does `always`.
bool is_almost_sure_claim(const Context& context) {
    const certificate::Query& query = context.certificate.query;
    const certificate::Claims& claims = context.certificate.claims;
    if (query.asks == Asks::computes || query.asks == Asks::well_specified) return true;
    const bool is_said_to_hold =
        claims.cutoff ? !claims.cutoff->good.empty() : query.asks == Asks::ensures && claims.holds;
    return is_said_to_hold && context.system[context.system.listed(query.right)].form != Form::always;
}

std::vector<Subquery> checked_subqueries(Context& context) {
    System& system = context.system;
    const auto& [asks, left, right] = context.certificate.query;
    const bool bounded = is_bounded(context);
    require(bounded || !is_almost_sure_claim(context), "probability 1 is claimed of a system that may grow for ever");
    // A protocol that computes a predicate is well-specified.
    if (const std::optional<Id>& predicate = context.certificate.claims.predicate)
        return subqueries_of(system, Asks::computes, system.listed(*predicate), system.listed(right), bounded);
    return subqueries_of(system, asks, system.listed(left), system.listed(right), bounded);
}

void check_witness(Context& context, const std::vector<Subquery>& subqueries, const Run& run) {
    require(run.subquery < subqueries.size(), "the run is for a subquery that the query does not have");
    const Evidence& evidence = context.certificate.subqueries[run.subquery];
    const auto in_closure = [&](Literal closure, const Configuration& configuration) {
        if (evidence.side_run && configuration == run.start &&
            leads_into_closure(context.system, run.start, *evidence.side_run, closure, context.poll))
            return true;
        return !evidence.closures.empty() && context.bounds(evidence).includes(closure, configuration);
    };
    check_run(context.system, subqueries[run.subquery], run, in_closure, context.poll);
}

/// Checks all claims but the run and the verdict, and returns whether they make the query hold.
bool verdict_of_claims(Context& context, const std::vector<Subquery>& subqueries) {
    const certificate::Claims& claims = context.certificate.claims;
    const std::vector<Evidence>& evidence = context.certificate.subqueries;
    const Asks asks = context.certificate.query.asks;
    switch (asks) {
        case Asks::finite:
            check_finiteness(context, subqueries[0].target, evidence[0], claims.holds);
            return claims.holds;
        case Asks::cutoff:
            check_cutoff(context, subqueries[0], *claims.cutoff);
            return claims.cutoff->positive;
        case Asks::maximum:
            check_maximum(context, subqueries[0]);
            return claims.maximum && *claims.maximum != unbounded;
        case Asks::description:
            check_description(context, subqueries[0].target, evidence[0], *claims.description);
            return true;
        default:
            if (claims.run) return asks == Asks::reaches;
            for (std::size_t i = 0; i < subqueries.size(); ++i) check_no_run(context, subqueries[i], evidence[i]);
            return asks != Asks::reaches;
    }
}

}  // namespace

bool check_claims(const Certificate& certificate, const Poll& poll, const Refuter& refuter) {
    Context context(certificate, poll, refuter);
    const certificate::Claims& claims = certificate.claims;
    check_that_claims_fit(certificate.query.asks, claims);
    const std::vector<Subquery> subqueries = checked_subqueries(context);
    require(certificate.subqueries.size() == subqueries.size(), "the evidence does not fit the subqueries");
    if (claims.run) check_witness(context, subqueries, *claims.run);
    require(verdict_of_claims(context, subqueries) == claims.holds,
            "the verdict is the opposite of what the other claims give");
    return claims.run && claims.run->fewest && check_fewest_agents(context, subqueries);
}

}  // namespace recount::checker
