#include "verify/certificate.hpp"

#include <cassert>

#include "certificate/writer.hpp"
#include "checker/claims.hpp"
#include "encodings/refute/refuter.hpp"
#include "verify/question_tables.hpp"

namespace recount::verify {
namespace {

certificate::Run claimed_run(const Witness& witness) {
    using certificate::Id;
    std::optional<certificate::LeadIn> lead_in;
    if (witness.lead_in) lead_in = {static_cast<Id>(witness.lead_in->origin), static_cast<Id>(witness.lead_in->steps)};
    return {static_cast<Id>(witness.subquery),
            witness.minimal,
            lead_in,
            witness.run.start,
            witness.run.steps,
            witness.run.end};
}

certificate::Claims claims_of(const CheckResult& result, const SetPtr& predicate, QuestionTables& tables) {
    certificate::Claims claims{.holds = result.verdict == Verdict::holds, .maximum = result.maximum};
    if (const auto& cutoff = result.cutoff)
        claims.cutoff = {cutoff->positive, cutoff->value, cutoff->bad_sizes, cutoff->good_sizes};
    if (const auto& set = result.description) {
        claims.description = {set->sizes, set->count, {}, set->truncated};
        for (const Cube& cube : set->cubes) claims.description->cubes.push_back(tables.add(cube));
    }
    if (predicate) claims.predicate = tables.add(predicate);
    if (result.witness) claims.run = claimed_run(*result.witness);
    return claims;
}

}  // namespace

void record(const Answer& answer, CheckResult& result) {
    const QueryKind kind = result.check.query.kind;
    result.description = answer.description;
    result.verdict = answer.description || holds(kind, answer) ? Verdict::holds : Verdict::fails;
    if (kind == QueryKind::cutoff) result.cutoff = cutoff_of(answer);
    result.maximum = answer.maximum;
    result.witness = answer.witness;
}

certificate::Certificate certificate_of(const Model& model, const CheckResult& result, AnswerEvidence evidence,
                                        const SetPtr& predicate, const Boundedness* boundedness) {
    assert(result.verdict != Verdict::unknown);
    certificate::Certificate whole{.name = result.check.name};
    QuestionTables tables(model, whole);
    whole.query = tables.add(result.check.query);
    if (result.description) whole.query.asks = certificate::Asks::description;
    whole.claims = claims_of(result, predicate, tables);

    // The records are moved as they are. Only their sets get new numbers, those of the certificate's one table.
    const auto take = [&](Evidence& part) {
        certificate::Evidence records = std::move(static_cast<certificate::Evidence&>(part));
        for_each_set(records, [&](SetId& set) { set = SetId{tables.add(part.sets.at(set))}; });
        whole.format = std::max(whole.format, least_format(records));
        return records;
    };
    for (Evidence& subquery : evidence.subqueries) whole.subqueries.push_back(take(subquery));
    for (Evidence& subquery : evidence.below_witness) whole.below_run.push_back(take(subquery));
    if (evidence.population) whole.population = take(*evidence.population);
    if (boundedness != nullptr) {
        whole.bounding_sum = boundedness->sum;
        Evidence reach = boundedness->evidence;
        if (boundedness->reach) whole.finite_reach = take(reach);
    }
    return whole;
}

Claims run_checker(certificate::Certificate& certificate, const Budget& budget) try {
    const auto poll = [&] {
        if (const auto reason = budget.spent()) throw checker::Beyond(*reason);
    };
    smt::Refuter refuter(budget);
    std::vector<Refutation> found;
    const auto refute = [&](const Formula& formula) {
        try {
            return found.emplace_back(refuter.refute(formula));
        } catch (const smt::Satisfiable& fault) {
            throw checker::Refusal(fault.what());
        } catch (const LimitReached& limit) {
            throw checker::Beyond(limit.what());
        }
    };
    const bool fewest_shown = checker::check_claims(certificate, poll, refute);
    std::ranges::move(found, std::back_inserter(certificate.refutations));
    const auto& run = certificate.claims.run;
    return run && run->fewest && !fewest_shown ? Claims{Claim::minimal} : Claims{};
} catch (const checker::Refusal& fault) {
    throw Refuted(std::string("the checker refuses the answer: ") + fault.what());
} catch (const checker::Beyond& limit) {
    throw LimitReached(limit.what());
}

}  // namespace recount::verify
