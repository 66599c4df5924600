// A native answer goes first to the checker, which is fast on large diagrams. If the checker proves it, Z3 gets only a
// short time for a second opinion. Otherwise Z3 gets all the time that is left, less a share for comparing the small
// sizes. An answer from Z3 comes with its own proof, to which only the proof of the run has to be added.

#include "verify/prove.hpp"

#include <utility>

#include <fmt/format.h>

#include "certificate/writer.hpp"
#include "encodings/confirm/answer_proof.hpp"
#include "encodings/confirm/estimate.hpp"
#include "encodings/decide/methods.hpp"
#include "encodings/members.hpp"
#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"
#include "support/text.hpp"
#include "verify/certificate.hpp"
#include "verify/comparison.hpp"
#include "verify/decide.hpp"

namespace recount::verify {
namespace {

using Level = Confirmation::Level;

class Proving {
public:
    Proving(const Model& model, const Question& question, const Settings& settings, const Budget& budget,
            CheckResult& result)
        : model_(model),
          boundedness_(question.boundedness),
          settings_(settings),
          budget_(budget),
          result_(result),
          verdict_seconds_(budget.elapsed()),
          seconds_(std::min(settings.confirm_seconds,
                            settings.seconds ? *settings.seconds - verdict_seconds_ : settings.confirm_seconds)),
          // Small sizes count for nothing where a proof is required.
          proof_seconds_(settings.require_proof ? seconds_ : seconds_ * tuning::proof_share) {}

    /// A protocol that computes a predicate is well-specified, so that question covers both things that are printed.
    void of_predicate(const SetPtr& predicate) {
        Question computes = question_of(model_, {QueryKind::computes, predicate});
        computes.boundedness = boundedness_;
        of_native(computes, {}, predicate, [&](const Budget& budget) {
            const portfolio::Lane lane =
                decide(model_, computes, {.engine = Engine::native, .progress = settings_.progress}, budget).counted;
            if (!lane.result) throw LimitReached(lane.reason);
            if (!lane.result->answer.empty)
                throw Refuted("the protocol does not compute the predicate that was inferred for it");
            return lane.result->attempt->evidence({}, budget);
        });
    }

    void of_native(const Question& question, const Answer& answer, const SetPtr& predicate,
                   const std::function<AnswerEvidence(const Budget&)>& gather) {
        const double short_turn = std::max<double>(tuning::second_opinion_seconds, verdict_seconds_);
        // Where a run settles the question, evidence is only about the fewest agents, and must not use up the time.
        const bool settled = is_settled_by_run(question, answer);
        AnswerEvidence evidence{std::vector<Evidence>(question.subqueries.size())};
        const Budget for_evidence(&proof_, proof_seconds_ * (settled ? tuning::minimality_time : 1.0));
        bool has_evidence = turn("evidence", proof_, [&] { evidence = gather(for_evidence); }) || settled;
        const double z3_seconds = smt::estimated_seconds(model_, evidence);
        if (has_evidence) {
            // Large evidence is not held twice, unless Z3 is likely to be the only one that can use it.
            const bool linear =
                std::ranges::any_of(question.subqueries, [](const Subquery& each) { return each.ends->has_linear; }) ||
                has_linear_guard(model_);
            has_evidence =
                z3_seconds <= tuning::kept_evidence * short_turn || linear || settings_.transcript != nullptr;
            by_checker(has_evidence ? AnswerEvidence(evidence) : std::exchange(evidence, {}), predicate, proof_);
        }
        const bool checked = is_proved();
        if (checked && settings_.engine == Engine::native && settings_.transcript == nullptr) return;

        const bool needed = !checked || settings_.transcript != nullptr;
        if (has_evidence && (needed || z3_seconds <= short_turn)) {
            const Budget allowance(&proof_, needed ? proof_seconds_ : short_turn);
            if (by_z3(allowance, [&](Transcript* notes) {
                    return smt::prove_answer(model_, question, answer, evidence, allowance, notes);
                }))
                return;
        }
        if (answer.witness &&
            of_run(question, answer, Budget(&whole_, checked ? 2 * short_turn : (seconds_ - whole_.elapsed()) / 2)))
            return;
        if (question.goal != Goal::maximum && (checked || !settings_.require_proof)) {
            const Budget allowance(&whole_, checked ? tuning::brief_look_seconds : seconds_);
            turn("small sizes", allowance, [&] { look_at_small_sizes(question, answer, allowance); });
        }
    }

    /// Completes the proof that one of Z3's methods has given. Returns false if the time is up first.
    bool complete(const Question& question, portfolio::Result& own, const Budget& budget) {
        Transcript* notes = settings_.transcript != nullptr ? &own.attempt->proof->obligations : nullptr;
        const Question asked = own.answer.maximum ? attaining(question, *own.answer.maximum) : question;
        try {
            smt::prove_run_and_goal(model_, asked, own.answer.witness, budget, notes);
        } catch (const LimitReached& limit) {
            if (result_.decided_by.front() == "smt") confirmation_.detail = limit.what();
            return false;
        }
        return true;
    }

    /// Credits the completed proof, unless there is a better one. The result may show another witness than Z3's.
    void adopt(const Question& question, const portfolio::Result& own) {
        const portfolio::OwnProof& proof = *own.attempt->proof;
        if (confirmation_.level >= (proof.up_to ? Level::bounded : Level::proved)) return;
        if (settings_.transcript != nullptr) *settings_.transcript = proof.obligations;
        if (proof.up_to) {
            confirmation_ = {Level::bounded, *proof.up_to};
            return;
        }
        const std::optional<Witness>& shown = result_.witness;
        const std::optional<Witness>& proved = own.answer.witness;
        Claims unproved;
        if (result_.predicate) unproved.insert(Claim::predicate);
        if (shown && shown->minimal && !(proved && proved->minimal)) unproved.insert(Claim::minimal);
        if (shown && !(proved && proved->run == shown->run)) unproved.insert(Claim::run);
        credit(confirmation_, Prover::z3, unproved);
        bool needs_theorem = !proof.theorem.empty();
        if (shown && is_settled_by_run(question, {false, {}, shown})) {
            // The verdict is proved already, so a second proof is worth a long wait only if its certificate is wanted.
            const double seconds =
                settings_.certificate != nullptr ? settings_.confirm_seconds : tuning::second_opinion_seconds / 2;
            const std::optional<Claims> left_out =
                by_checker({std::vector<Evidence>(question.subqueries.size())}, {},
                           Budget(&budget_, std::min(settings_.confirm_seconds, seconds)));
            needs_theorem = needs_theorem && left_out != Claims{};
        }
        if (!needs_theorem) return;
        const std::string claim = shown && question.goal == Goal::emptiness ? "that no run has fewer agents" : "it";
        confirmation_.detail = claim + " rests on a theorem that nothing checks: " + proof.theorem;
        confirmation_.unproved.insert(Claim::theorem);
    }

private:
    [[nodiscard]] bool is_proved() const { return confirmation_.level == Level::proved; }

    /// Runs one phase, and returns whether it finished. While nothing is proved, the first limit is kept as the reason.
    bool turn(const char* name, const Budget& budget, const std::function<void()>& job) try {
        const Phase phase(name, settings_.progress, result_.effort.statistics);
        budget.poll();
        with_plain_limits(job);
        return true;
    } catch (const LimitReached& limit) {
        if (is_proved() || !confirmation_.detail.empty()) return false;
        confirmation_.detail =
            proof_.elapsed() < proof_seconds_
                ? limit.what()
                : fmt::format("the proof did not finish in the {:.3g} s for confirming", std::max(seconds_, 0.0));
        return false;
    }

    /// Returns the claims that the checker leaves out, if it proves the verdict.
    std::optional<Claims> by_checker(AnswerEvidence evidence, const SetPtr& predicate, const Budget& budget) {
        std::optional<Claims> left_out;
        turn("checker", budget, [&] {
            const certificate::Certificate certificate =
                certificate_of(model_, result_, std::move(evidence), predicate, boundedness_.get());
            left_out = run_checker(certificate, budget);
            credit(confirmation_, Prover::checker, *left_out);
            if (settings_.certificate != nullptr) *settings_.certificate = certificate::text_of(certificate);
        });
        return left_out;
    }

    /// Only the obligations of a whole proof are kept.
    bool by_z3(const Budget& budget, const std::function<Claims(Transcript*)>& prove) {
        return turn("proof", budget, [&] {
            Transcript notes = settings_.transcript != nullptr ? Transcript() : Transcript::without_text();
            credit(confirmation_, Prover::z3, prove(&notes));
            result_.effort.statistics.obligations = notes.obligations();
            if (settings_.transcript != nullptr) *settings_.transcript = std::move(notes);
        });
    }

    /// Has Z3 follow the run. Returns whether that proves the verdict.
    bool of_run(const Question& question, const Answer& answer, const Budget& budget) {
        const auto follow = [&](Transcript* notes) {
            smt::prove_run_and_goal(model_, question, answer.witness, budget, notes);
            return answer.witness->minimal ? Claims{Claim::minimal} : Claims{};
        };
        if (is_settled_by_run(question, answer)) return by_z3(budget, follow);
        if (turn("proof", budget, [&] { follow(nullptr); }) && is_proved()) confirmation_.detail = "Z3 accepts the run";
        return false;
    }

    /// Agreement on sizes below this would be about no run at all.
    [[nodiscard]] Count fewest_agents_at_start(const Question& question, const Budget& budget) const {
        std::vector<SetPtr> starts;
        for (const Subquery& subquery : question.subqueries) {
            std::vector<SetPtr> parts = conjuncts(subquery.has_sized_starts() ? subquery.witness_start() : nullptr);
            std::erase_if(parts, [](const SetPtr& part) { return part->has_closure; });
            starts.push_back(all_of(std::move(parts)));
        }
        const SetPtr start = any_of(std::move(starts));
        if (!start->has_linear) return fewest_agents(model_, *start);
        const std::optional<Configuration> smallest = smt::smallest_member(model_, start, budget);
        return smallest ? model_.size_of(*smallest) : unbounded;
    }

    void look_at_small_sizes(const Question& question, const Answer& answer, const Budget& budget) {
        const Count fewest = fewest_agents_at_start(question, budget);
        const Exploration seen =
            smt::explore(model_, question, settings_.most_agents.value_or(tuning::explored_size), budget);
        compare_small_sizes(model_, question, answer, seen);
        if (seen.up_to < std::max<Count>(fewest, 1)) return;
        if (!is_proved()) {
            confirmation_.level = Level::bounded;
            confirmation_.up_to = seen.up_to;
        } else {
            std::string& detail = confirmation_.detail;
            detail += (detail.empty() ? "Z3 agrees up to " : ", and agrees up to ") + plural(seen.up_to, "agent");
        }
    }

    const Model& model_;
    std::shared_ptr<const Boundedness> boundedness_;
    const Settings& settings_;
    const Budget& budget_;
    CheckResult& result_;
    Confirmation& confirmation_ = result_.confirmation;
    double verdict_seconds_;
    double seconds_;
    double proof_seconds_;
    Budget whole_{&budget_, seconds_};
    Budget proof_{&whole_, proof_seconds_};
};

}  // namespace

// A claim is proved if one of the provers has proved it.
void credit(Confirmation& confirmation, Prover prover, const Claims& unproved) {
    if (confirmation.proved_by.empty()) confirmation.unproved = unproved;
    std::erase_if(confirmation.unproved, [&](Claim claim) { return !unproved.contains(claim); });
    confirmation.level = Level::proved;
    confirmation.proved_by.insert(prover);
    confirmation.detail.clear();
}

void prove(const Model& model, const Question& question, portfolio::Outcome& outcome, const SetPtr& predicate,
           const Settings& settings, const Budget& budget, CheckResult& result) {
    const Stopwatch clock;
    Proving proving(model, question, settings, budget, result);
    std::optional<portfolio::Result>& own = outcome.timed.result;
    const portfolio::Result& best = *outcome.best(model);
    // Beside a native answer, Z3's own is only a fallback, and must not take the checker's time.
    const Budget for_own(&budget,
                         best.attempt->proof ? std::nullopt : std::optional<double>(tuning::second_opinion_seconds));
    const bool has_own_proof = own && proving.complete(question, *own, for_own);
    if (predicate && settings.confirms()) {
        proving.of_predicate(predicate);
    } else if (!best.attempt->proof && settings.confirms()) {
        proving.of_native(question, best.answer, {},
                          [&](const Budget& part) { return best.attempt->evidence(best.answer, part); });
    }
    if (has_own_proof) proving.adopt(question, *own);
    if (own || settings.confirms()) result.effort.smt_seconds += clock.elapsed();
}

}  // namespace recount::verify
