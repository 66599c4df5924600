// What Z3 checks is the printed text, read back as the user would paste it. So neither the search nor the wording is
// trusted.

#include "verify/explain.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ranges>

#include "encodings/explain/invariant.hpp"
#include "engine/descriptions.hpp"
#include "invariants/wording.hpp"
#include "language/reader.hpp"
#include "portfolio/slices.hpp"
#include "portfolio/tunables.hpp"
#include "support/limits.hpp"
#include "verify/certificate.hpp"
#include "verify/decide.hpp"

namespace recount::verify {
namespace {

/// The runs that the result says do not exist, if that is what it says.
std::optional<Subquery> ruled_out(const Question& question, const CheckResult& result) {
    const Subquery& subquery = question.subqueries.front();
    if (question.subqueries.size() != 1 || !subquery.moves || subquery.within || !subquery.is_plain()) {
        return std::nullopt;
    }
    if (question.goal == Goal::emptiness && !result.witness) return subquery;
    if (result.maximum.value_or(unbounded) == unbounded) return std::nullopt;
    return runs_between(subquery.source, make_set(Sum{question.objective, {*result.maximum + 1, unbounded}}));
}

/// The answer of the method `capped`; nothing if that does not apply.
std::optional<portfolio::Result> by_capped_sets(const Model& model, const Question& question, const Budget& budget) {
    portfolio::Lane lane = decide(model, question, {.engine = Engine::native, .with_only = {"capped"}}, budget).counted;
    if (!lane.result && !lane.reason.empty()) throw LimitReached(lane.reason);
    return std::move(lane.result);
}

/// The reachable set gives the strongest clauses. A capped set around it serves too, and so does the set from which the
/// target is out of reach. Each may be too large, so they take turns.
Evidence closed_diagram(const Model& model, const Subquery& subquery, const Budget& budget) {
    Evidence diagram;
    const Question question{Goal::emptiness, {subquery}};
    const auto by_caps = [&](const Budget& slice) {
        const std::optional<portfolio::Result> found = by_capped_sets(model, question, slice);
        if (!found) return false;
        diagram = found->attempt->evidence(found->answer, slice).subqueries.front();
        diagram.value = diagram.invariant.value().set;
        return true;
    };
    std::vector<portfolio::SlicedJob> jobs{{by_caps}};
    for (const SetPtr& set : {post_star(subquery.source), negation(pre_star(subquery.target))}) {
        if (set->has_linear) continue;
        jobs.push_back({[&, set](const Budget& slice) {
            diagram = engine::diagram_of(model, set, slice);
            return true;
        }});
    }
    try {
        portfolio::dovetail(jobs, {tuning::first_diagram_seconds}, budget);
    } catch (const LimitReached& limit) {
        throw LimitReached(*limit.what() != '\0' ? limit.what() : "none was found for these linear conditions");
    }
    return diagram;
}

/// The ranks of the descents that show a property, each once; nothing if no goal had to be reached. Those that are used
/// far from the goal come first.
std::optional<std::vector<Weights>> falling_sums(const AnswerEvidence& evidence) {
    std::optional<std::vector<Weights>> ranks;
    for (const Evidence& subquery : evidence.subqueries) {
        for (const ClosureEvidence& closure : subquery.closures) {
            if (!closure.relative || closure.lower.empty()) continue;
            if (!ranks) ranks.emplace();
            for (const Descent& descent : std::views::reverse(closure.lower.front().derivations.front().descents)) {
                if (std::ranges::count(*ranks, descent.rank) == 0) ranks->push_back(descent.rank);
            }
        }
    }
    return ranks;
}

/// The method that has decided the check may be another, so `capped` runs again, for a little longer than the
/// verdict took. Its descents are named only once the checker has accepted them.
void explain_by_descent(const Model& model, const Question& question, const Budget& budget, CheckResult& result) try {
    const Budget allowance(&budget, tuning::first_diagram_seconds + 2 * result.effort.native_seconds);
    const std::optional<portfolio::Result> found = by_capped_sets(model, question, allowance);
    if (!found) return;
    const AnswerEvidence evidence = found->attempt->evidence(found->answer, allowance);
    CheckResult again{result.check};
    record(found->answer, again);
    certificate::Certificate certificate = certificate_of(model, again, evidence, {}, question.boundedness.get());
    run_checker(certificate, budget);
    result.descent = falling_sums(evidence);
} catch (const LimitReached&) {
    // The verdict needs no explanation.
}

std::vector<std::string> proved(const Document& document, const Subquery& subquery, std::vector<std::string> lines,
                                const Settings& settings, const Budget& budget) {
    if (lines.size() > limits::invariant_lines) {
        throw LimitReached(fmt::format("the shortest that was found has {} conditions", lines.size()));
    }
    const SetPtr invariant =
        language::read_set(document, Source("invariant", fmt::format("{}", fmt::join(lines, " & "))));
    Transcript obligations;
    for (const std::string& line : lines) obligations.comment("Invariant: " + line);
    smt::prove_invariant(document.model, subquery, *invariant, budget,
                         settings.transcript != nullptr ? &obligations : nullptr);
    if (settings.transcript != nullptr) settings.transcript->add(obligations);
    return lines;
}

}  // namespace

void explain(const Document& document, const Question& question, const Settings& settings, const Budget& budget,
             CheckResult& result) {
    const std::optional<Subquery> subquery = ruled_out(question, result);
    if (!subquery) {
        if (!result.witness)
            result.no_invariant = question.goal == Goal::maximum ? "the sum has no largest value"
                                                                 : "only a safety check without post* or pre* has one";
        const Query& query = result.check.query;
        const bool is_property = query.kind == QueryKind::ensures || query.kind == QueryKind::cutoff ||
                                 query.is_about_protocol() ||
                                 (query.kind == QueryKind::subset && unnamed(*query.right).as<Closure>() != nullptr);
        if (is_property && result.verdict == Verdict::holds)
            explain_by_descent(document.model, question, Budget(&budget, settings.confirm_seconds), result);
        return;
    }
    if (settings.progress != nullptr) settings.progress->phase.store("invariant");
    const Budget allowance(&budget, settings.confirm_seconds);
    try {
        const smt::Invariant invariant = smt::find_invariant(
            document.model, *subquery, [&] { return closed_diagram(document.model, *subquery, allowance); }, allowance);
        try {
            result.invariant =
                proved(document, *subquery, invariants::worded(document, invariant), settings, allowance);
        } catch (const InputError&) {
            result.invariant =
                proved(document, *subquery, invariants::plainly_worded(document.model, invariant), settings, allowance);
        }
    } catch (const LimitReached& limit) {
        result.no_invariant = limit.what();
    }
}

}  // namespace recount::verify
