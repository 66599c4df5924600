#include "verify/verify.hpp"

#include <utility>

#include "engine/conserved.hpp"
#include "engine/descriptions.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"
#include "support/system/worker.hpp"
#include "verify/boundedness.hpp"
#include "verify/certificate.hpp"
#include "verify/comparison.hpp"
#include "verify/decide.hpp"
#include "verify/explain.hpp"
#include "verify/prove.hpp"

namespace recount::verify {
namespace {

Effort effort_of(const Model& model, portfolio::Outcome& outcome) {
    const auto& [counted, timed] = outcome;
    Effort effort{counted.seconds, timed.seconds, counted.statistics};
    if (timed.result && outcome.best(model) == &*timed.result) effort.statistics.method = timed.statistics.method;
    std::ranges::copy(timed.statistics.methods, std::back_inserter(effort.statistics.methods));
    return effort;
}

/// Why no method has an answer. A method that gave up for a reason of its own must not hide a limit that ended another.
std::string reason_of(const portfolio::Outcome& outcome, const Budget& budget) {
    // A limit that has ended both lanes is named once.
    const std::string& first = outcome.counted.reason;
    std::string second = outcome.timed.reason;
    if (!first.empty() && second.starts_with(first)) second.erase(0, (first + "; ").size());
    std::string reason = first.empty() || second.empty() ? first + second : first + "; Z3: " + second;
    for (const std::optional<std::string>& limit : {budget.spent(), budget.memory_shortage()}) {
        if (limit && reason.find(*limit) == std::string::npos) reason += (reason.empty() ? "" : "; ") + *limit;
    }
    return reason.empty() ? "none of the chosen methods settles this question" : reason;
}

/// Keeps the sizes that are settled, and throws the reason why there is no verdict.
[[noreturn]] void give_up(const Model& model, const Question& question, const portfolio::Outcome& outcome,
                          const Budget& budget, CheckResult& result) {
    const portfolio::Facts& native = outcome.counted.facts;
    const portfolio::Facts& z3 = outcome.timed.facts;
    const Exploration& explored = (native.witness || native.explored.up_to >= z3.explored.up_to ? native : z3).explored;
    if (explored.up_to >= 0) result.explored = explored;
    result.growing = native.growing;
    result.witness = native.witness ? native.witness : z3.witness;
    if (result.witness) replay_witness(model, question, *result.witness);

    throw LimitReached(reason_of(outcome, budget));
}

/// What a protocol computes, if the native engine has shown it well-specified and finds that out in time.
SetPtr inferred_predicate(const Model& model, const Settings& settings, const Budget& budget, CheckResult& result) try {
    if (result.check.query.kind != QueryKind::well_specified || result.verdict != Verdict::holds) return nullptr;
    const Phase phase("predicate", settings.progress, result.effort.statistics);
    SetPtr predicate = with_plain_limits([&] { return engine::computed_predicate(model, budget); });
    result.predicate = spell(model, *predicate);
    return predicate;
} catch (const LimitReached&) {
    return nullptr;
}

/// Enters the best answer of the outcome, once its run has been replayed and the other lane does not contradict it.
void take_answer(const Model& model, const Question& question, portfolio::Outcome& outcome, CheckResult& result) {
    const portfolio::Result& best = *outcome.best(model);
    const bool is_native = !best.attempt->proof;
    result.decided_by = {is_native ? "native" : "smt"};
    if (best.answer.witness) replay_witness(model, question, *best.answer.witness);
    record(best.answer, result);
    if (!is_native) {
        outcome.counted.result.reset();
    } else if (const auto& z3s = outcome.timed.result) {
        result.opposing_witness = z3s->answer.witness;
        compare_answers(model, best.answer, z3s->answer);
        result.opposing_witness.reset();
    }
}

void answer(const Model& model, Question asked, Settings settings, const Budget& outer, CheckResult& result) {
    if (!settings.seconds && !is_decidable(model, asked)) settings.seconds = tuning::undecidable_seconds;
    if (settings.progress != nullptr) settings.progress->seconds_allowed.store(settings.seconds.value_or(0));
    const Budget budget(&outer, settings.seconds, settings.bytes);
    budget.poll();

    const PosedQuestion posed(model, result.check.query, std::move(asked), settings, budget);
    const Question& question = posed.question();
    portfolio::Outcome outcome = decide(model, question, settings, budget);
    result.effort = effort_of(model, outcome);
    posed.relate_to_query(outcome, [&] { return reason_of(outcome, budget); });
    if (outcome.best(model) == nullptr) give_up(model, question, outcome, budget, result);
    take_answer(model, question, outcome, result);

    const SetPtr predicate = outcome.counted.result ? inferred_predicate(model, settings, budget, result) : nullptr;
    prove(model, question, outcome, predicate, settings, budget, result);

    if (settings.explained == nullptr) return;
    explain(*settings.explained, question, settings, budget, result);
    if (!result.invariant.empty() && question.goal == Goal::emptiness) credit(result.confirmation, Prover::z3, {});
}

/// Turns every limit and every fault into an unknown verdict.
CheckResult guarded(const Model& model, const Check& check, const std::function<Question()>& question,
                    const Settings& settings, const Budget& outer) {
    CheckResult result{check};
    Confirmation& confirmation = result.confirmation;
    try {
        Worker(model.states.size() + model.variables.size(), [&] {
            answer(model, question(), settings, outer, result);
        }).join();
        if (!settings.require_proof || confirmation.level == Confirmation::Level::proved) return result;
        result.reason =
            "a proof is required, and there is none" + (confirmation.detail.empty() ? "" : ": " + confirmation.detail);
    } catch (const LimitReached& limit) {
        result.reason = limit.what();
    } catch (const std::exception& fault) {
        confirmation = {Confirmation::Level::refuted, 0, fault.what()};
        result.reason = std::string("a bug in recount: ") + fault.what();
    }
    result.description.reset();
    if (std::exchange(result.verdict, Verdict::unknown) != Verdict::unknown &&
        confirmation.level != Confirmation::Level::refuted) {
        result.cutoff.reset();
        result.maximum.reset();
        result.witness.reset();
        result.predicate.reset();
    }
    return result;
}

}  // namespace

CheckResult check(const Model& model, const Check& check, const Settings& settings, const Budget& outer) {
    return guarded(
        model, check, [&] { return engine::simplified_question(model, check.query); }, settings, outer);
}

CheckResult evaluate(const Model& model, const SetPtr& set, std::size_t most_cubes, const Settings& settings,
                     const Budget& outer) {
    const auto question = [&] {
        return Question{.goal = Goal::description, .subqueries = {members_of(set)}, .most_cubes = most_cubes};
    };
    return guarded(model, {.name = "eval", .query = {QueryKind::finite, set}}, question, settings, outer);
}

}  // namespace recount::verify
