#include "verify/verify.hpp"

#include <utility>

#include "encodings/confirm/answer_proof.hpp"
#include "encodings/confirm/estimate.hpp"
#include "encodings/members.hpp"
#include "engine/methods/conserved.hpp"
#include "engine/methods/describer.hpp"
#include "model/printing.hpp"
#include "support/worker.hpp"
#include "verify/both_engines.hpp"
#include "verify/certificate.hpp"
#include "verify/comparison.hpp"
#include "verify/confirm.hpp"
#include "verify/explain.hpp"

namespace recount::verify {
namespace {

using Level = Confirmation::Level;

void announce(const Settings& settings, const char* phase) {
    if (settings.progress != nullptr) settings.progress->phase.store(phase);
}

/// Runs `job` on a deep stack. Returns why its result cannot stand, if it cannot.
std::optional<std::string> attempt(const Model& model, const Settings& settings, Confirmation& confirmation,
                                   const std::function<void()>& job) {
    try {
        Worker(model.states.size() + model.variables.size(), job).join();
    } catch (const LimitReached& limit) {
        return limit.what();
    } catch (const std::exception& fault) {
        confirmation = {Level::refuted, 0, fault.what()};
        return std::string("a bug in recount: ") + fault.what();
    }
    if (!settings.require_proof || confirmation.level == Level::proved) return std::nullopt;
    return "a proof is required, and there is none" + (confirmation.detail.empty() ? "" : ": " + confirmation.detail);
}

Settings with_time_limit(Settings settings, const Model& model, const Question& question) {
    constexpr double when_it_may_never_end = 60;
    if (!settings.seconds && !is_decidable(model, question)) settings.seconds = when_it_may_never_end;
    return settings;
}

engine::Settings engine_settings(const Model& model, const Settings& settings) {
    engine::Settings result;
    result.progress = settings.progress;
    result.patience = settings.patience;
    result.find_member = [&model](const SetPtr& set, const Budget& budget) {
        return smt::smallest_member(model, set, budget);
    };
    return result;
}

class Checking {
public:
    Checking(const Model& model, const Settings& settings, const Budget& outer, CheckResult& result)
        : model_(model),
          result_(result),
          question_(question_of(model, result.check.query)),
          native_question_(engine::simplified_question(model, result.check.query)),
          settings_(with_time_limit(settings, model, question_)),
          budget_(&outer, settings_.seconds, settings.bytes),
          native_budget_(&budget_),
          solver_(model, native_question_, engine_settings(model, settings)) {}

    void run() {
        budget_.poll();
        Contest contest = hold_contest(model_, question_, solver_, native_budget_, settings_, budget_);
        result_.effort = {contest.native_seconds, contest.smt_seconds, solver_.statistics()};
        if (!contest.native && !contest.smt.answer) {
            keep_what_is_settled(contest);
            throw LimitReached(settings_.engine == Engine::smt ? contest.smt.reason : contest.native_reason);
        }
        const Answer& answer = contest.native ? *contest.native : *contest.smt.answer;
        result_.decided_by = {contest.native ? "native" : "smt"};
        if (answer.witness) replay_witness(model_, question_, *answer.witness);
        record(answer, result_);
        if (contest.native && contest.smt.answer) {
            result_.opposing_witness = contest.smt.answer->witness;
            compare_answers(answer, *contest.smt.answer);
            result_.opposing_witness.reset();
        }
        if (contest.native) {
            confirm_native(answer);
        } else {
            result_.effort.statistics.method = contest.smt.method;
        }
        if (contest.smt.answer && result_.confirmation.level < contest.smt.confirmation.level) {
            adopt_confirmation(model_, question_, contest.smt, settings_, budget_, result_);
            if (settings_.transcript != nullptr) *settings_.transcript = contest.smt_obligations;
        }
        if (settings_.explained != nullptr) explain(*settings_.explained, question_, settings_, budget_, result_);
    }

private:
    void keep_what_is_settled(const Contest& contest) {
        Exploration explored = contest.smt.explored;
        if (settings_.engine != Engine::smt) {
            engine::Partial partial = solver_.partial();
            if (partial.witness || partial.explored.up_to >= explored.up_to) explored = std::move(partial.explored);
            result_.witness = std::move(partial.witness);
        }
        if (!result_.witness) result_.witness = contest.smt.found;
        if (result_.witness) replay_witness(model_, question_, *result_.witness);
        if (explored.up_to >= 0) result_.explored = std::move(explored);
    }

    SetPtr infer_predicate(const Answer& answer) {
        if (result_.check.query.kind != QueryKind::well_specified || !answer.empty) return nullptr;
        announce(settings_, "predicate");
        try {
            SetPtr predicate = engine::computed_predicate(model_, budget_);
            result_.predicate = spell(model_, *predicate);
            return predicate;
        } catch (const LimitReached&) {
            return nullptr;
        }
    }

    AnswerEvidence evidence_for_predicate(const Question& computes, const Budget& budget) {
        engine::Solver solver(model_, computes, engine_settings(model_, settings_));
        if (solver.solve(budget).empty) return solver.certify(budget);
        throw Refuted("the protocol does not compute the predicate that was inferred for it");
    }

    void confirm_native(const Answer& answer) {
        const SetPtr predicate = infer_predicate(answer);
        if (!settings_.confirms()) return;
        const Budget clock;
        // A protocol that computes a predicate is well-specified, so one confirmation covers both things that are
        // printed.
        const Question computes = predicate ? question_of(model_, {QueryKind::computes, predicate}) : Question{};
        const Question& question = predicate ? computes : question_;
        AnswerEvidence evidence{std::vector<Evidence>(question.subqueries.size())};
        const Proof proof{[&](const Budget& budget) {
                              evidence = predicate ? evidence_for_predicate(computes, budget) : solver_.certify(budget);
                              return smt::estimated_seconds(model_, evidence);
                          },
                          [&](bool keep) {
                              return certificate_of(model_, result_,
                                                    keep ? decltype(evidence)(evidence) : std::move(evidence),
                                                    predicate);
                          },
                          [&](const Budget& budget, Transcript* transcript) {
                              return smt::prove_answer(model_, predicate ? computes : native_question_, answer,
                                                       evidence, budget, transcript);
                          }};
        result_.confirmation = confirm(model_, question, answer, proof, settings_, budget_, result_.effort.statistics);
        result_.effort.smt_seconds += clock.elapsed();
    }

    const Model& model_;
    CheckResult& result_;
    Question question_;
    Question native_question_;
    Settings settings_;
    Budget budget_;
    Budget native_budget_;
    engine::Solver solver_;
};

}  // namespace

CheckResult check(const Model& model, const Check& check, const Settings& settings, const Budget& outer) {
    CheckResult result{check};
    if (auto reason =
            attempt(model, settings, result.confirmation, [&] { Checking(model, settings, outer, result).run(); })) {
        const bool was_decided = std::exchange(result.verdict, Verdict::unknown) != Verdict::unknown;
        result.reason = std::move(*reason);
        if (was_decided && result.confirmation.level != Level::refuted) {
            result.cutoff.reset();
            result.maximum.reset();
            result.witness.reset();
            result.predicate.reset();
        }
    }
    return result;
}

SetResult evaluate(const Model& model, const SetPtr& set, std::size_t most_cubes, const Settings& given,
                   const Budget& outer) {
    const Question question{Goal::sizes, {members_of(set)}};
    const Settings settings = with_time_limit(given, model, question);
    const Budget budget(&outer, settings.seconds, settings.bytes);
    SetResult result;
    const auto job = [&] {
        engine::Describer describer(model, set, settings.progress);
        try {
            result.description = describer.describe(most_cubes, budget);
        } catch (const LimitReached&) {
            result.effort = {budget.elapsed(), 0, describer.statistics()};
            throw;
        }
        result.effort = {budget.elapsed(), 0, describer.statistics()};
        if (!settings.confirms()) return;
        const SetDescription& description = *result.description;
        Evidence evidence;
        const Proof proof{[&](const Budget& allowance) {
                              evidence = describer.certify(allowance);
                              return smt::estimated_seconds(model, evidence);
                          },
                          [&](bool keep) {
                              return certificate_of(model, set, description,
                                                    keep ? decltype(evidence)(evidence) : std::move(evidence));
                          },
                          [&](const Budget& allowance, Transcript* transcript) {
                              return smt::prove_description(model, set, description, evidence, allowance, transcript);
                          }};
        result.confirmation = confirm(model, question, {description.sizes.empty(), description.sizes}, proof, settings,
                                      budget, result.effort.statistics);
        result.effort.smt_seconds = budget.elapsed() - result.effort.native_seconds;
    };
    if (auto reason = attempt(model, settings, result.confirmation, job)) {
        result.description.reset();
        result.reason = std::move(*reason);
    }
    return result;
}

}  // namespace recount::verify
