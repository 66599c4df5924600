#include "checker/rules/fewest_agents.hpp"

#include "checker/kernel/replay.hpp"
#include "checker/rules/emptiness.hpp"
#include "checker/rules/maximum.hpp"

namespace recount::checker {
namespace {

/// Where runs keep their size, the end of a run shows the size of its start.
bool has_no_smaller_end(Context& context, const Subquery& subquery, const Evidence& evidence, Id smaller) {
    System& system = context.system;
    Bounds& bounds = context.bounds(evidence);
    const std::optional<Count>& maximum = context.certificate.claims.maximum;
    const Id rivals = maximum ? system.all({subquery.ends, system.sum(objective_of(context), {*maximum, unbounded})})
                              : subquery.set_for(evidence);
    // Without bounds the ends are the whole target, whose small members may have a huge diagram.
    const bool is_worth_trying =
        !context.certificate.below_run.empty() || maximum || !subquery.moves || !evidence.closures.empty();
    return (is_worth_trying && bounds.is_empty(system.all({rivals, smaller}))) ||
           bounds.is_empty(system.all({subquery.source, smaller}));
}

/// A witness that is reached from an origin starts there.
bool has_no_smaller_start(Context& context, const Subquery& subquery, const Evidence& evidence, Id smaller) {
    System& system = context.system;
    Bounds& bounds = context.bounds(evidence);
    if (subquery.origins.empty()) return bounds.is_empty(system.all({subquery.starts, smaller}));
    if (subquery.origins.size() > 1) return false;
    const Id origin = subquery.origins[0];
    if (std::ranges::count(system.parts_of({subquery.starts}, true), Literal{system.post(origin)}) == 0) return false;
    const Id small_origin = system.all({origin, smaller});
    return bounds.is_empty(small_origin) || bounds.is_empty(system.all({subquery.starts, system.post(small_origin)}));
}

bool has_no_smaller_run(Context& context, Subquery subquery, const Evidence& evidence, Id smaller) {
    // If the subquery lacks some witnesses, any member of its source may be one.
    if (!subquery.has_every_witness) subquery.starts = subquery.source;
    return context.system.keeps_size ? has_no_smaller_end(context, subquery, evidence, smaller)
                                     : has_no_smaller_start(context, subquery, evidence, smaller);
}

void check_no_smaller_run_by_arithmetic(Context& context, const Subquery& subquery, const Evidence& evidence,
                                        Id smaller) {
    System& system = context.system;
    Runs runs = runs_of(system, subquery);
    // Unless runs keep their size, a witness that begins with a lead-in is as large as the start of that.
    const bool starts_where_witness_does =
        system.keeps_size || subquery.origins.empty() || runs.start == subquery.origins[0];
    require(starts_where_witness_does, "arithmetic does not show where a witness starts");
    runs.start = system.all({runs.start, smaller});
    if (const std::optional<Count>& maximum = context.certificate.claims.maximum)
        runs.ends = {system.sum(objective_of(context), {*maximum, unbounded})};
    if (!subquery.has_every_witness) runs.ends = {System::everything};
    check_no_such_runs(context, runs, evidence);
}

/// A run that begins in the middle of a post* may have lost agents on the way there, so its size says nothing.
bool has_size_of_witness(const Context& context, const Run& run, const Subquery& subquery) {
    if (context.system.keeps_size || subquery.origins.empty() || run.lead_in) return true;
    const auto in_no_closure = [](Literal /*closure*/, const Configuration& /*member*/) { return false; };
    return Replay(context.system, run.start, in_no_closure, context.poll).is_in(subquery.origins[0]);
}

}  // namespace

bool check_fewest_agents(Context& context, const std::vector<Subquery>& subqueries) try {
    const Certificate& certificate = context.certificate;
    const certificate::Claims& claims = certificate.claims;
    const Count size = size_of(context.system.model, claims.run.value().start);
    if (claims.cutoff) {
        require(!claims.cutoff->bad.empty() && claims.cutoff->bad[0].low == size,
                "a smaller size than the run's is bad");
        return true;
    }
    const bool is_offered = !certificate.below_run.empty();
    const std::vector<Evidence>& evidence = is_offered ? certificate.below_run : certificate.subqueries;
    require(evidence.size() == subqueries.size(), "the evidence below the run does not fit the subqueries");
    if (size == 0) return true;
    if (!has_size_of_witness(context, *claims.run, subqueries[claims.run->subquery])) return false;
    const Id smaller = context.system.size_in({0, size - 1});
    for (std::size_t i = 0; i < subqueries.size(); ++i) {
        if (is_offered && is_arithmetical(evidence[i])) {
            check_no_smaller_run_by_arithmetic(context, subqueries[i], evidence[i], smaller);
            continue;
        }
        const bool shown = has_no_smaller_run(context, subqueries[i], evidence[i], smaller);
        if (!shown && !is_offered && (!claims.maximum || is_arithmetical(evidence[i]))) return false;
        context.bounds(evidence[i]).insist(shown, "the bounds do not show that no run has fewer agents");
    }
    return true;
} catch (const Beyond&) {
    return false;
}

}  // namespace recount::checker
