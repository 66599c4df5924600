// What Z3 checks is the printed text, read back as the user would paste it. So neither the search nor the wording is
// trusted.

#include "verify/explain.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "encodings/explain/invariant.hpp"
#include "engine/descriptions.hpp"
#include "invariants/wording.hpp"
#include "language/reader.hpp"
#include "portfolio/slices.hpp"
#include "portfolio/tunables.hpp"
#include "support/limits.hpp"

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

/// The reachable set gives the strongest clauses, but the set from which the target is out of reach serves too. Either
/// may be too large, so they take turns.
Evidence closed_diagram(const Model& model, const Subquery& subquery, const Budget& budget) {
    Evidence diagram;
    std::vector<portfolio::SlicedJob> jobs;
    for (const SetPtr& set : {post_star(subquery.source), negation(pre_star(subquery.target))}) {
        if (set->has_linear) continue;
        jobs.push_back(
            {[&, set](const Budget& slice) { return diagram = engine::diagram_of(model, set, slice), true; }});
    }
    if (jobs.empty()) throw LimitReached("none was found for these linear conditions");
    portfolio::dovetail(jobs, {tuning::first_diagram_seconds}, budget);
    return diagram;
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
