// Every answer takes the same way, whichever method gave it. Its evidence goes to the checker, and then Z3 gives a
// second opinion. If the checker has proved the answer, Z3 gets only a short time. Otherwise it gets all the time that
// is left, less a share for comparing the small sizes. Where one of Z3's methods has found the answer, its search is
// that opinion already, and lacks only the proof of the run.

#include "verify/prove.hpp"

#include <cassert>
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

/// An answer, and the way to its evidence.
struct Offer {
    Question question;
    Answer answer;
    std::function<AnswerEvidence(const Budget&)> evidence;
    SetPtr predicate;  ///< What a well-specified protocol computes, if the evidence is about that.
};

Offer offer_of(const Question& question, const portfolio::Result& found) {
    return {question, found.answer,
            [&found](const Budget& budget) { return found.attempt->evidence(found.answer, budget); }};
}

/// A protocol that computes a predicate is well-specified, so that question covers both things that are printed.
Offer offer_of(const Model& model, const Question& question, const SetPtr& predicate, Progress* progress) {
    Question computes = question_of(model, {QueryKind::computes, predicate});
    computes.boundedness = question.boundedness;
    const auto evidence = [&model, computes, progress](const Budget& budget) {
        const portfolio::Lane lane =
            decide(model, computes, {.engine = Engine::native, .progress = progress}, budget).counted;
        if (!lane.result) throw LimitReached(lane.reason);
        if (!lane.result->answer.empty)
            throw Refuted("the protocol does not compute the predicate that was inferred for it");
        return lane.result->attempt->evidence({}, budget);
    };
    return {computes, {}, evidence, predicate};
}

bool has_linear_condition(const Model& model, const Question& question) {
    const auto is_linear = [](const Subquery& subquery) { return subquery.ends->has_linear; };
    return has_linear_guard(model) || std::ranges::any_of(question.subqueries, is_linear);
}

/// Whether the answer says that certain plain runs do not exist, so that any proof of that serves.
bool rules_out_plain_runs(const Offer& offer) {
    const std::vector<Subquery>& subqueries = offer.question.subqueries;
    const bool is_bound = offer.answer.maximum.value_or(unbounded) != unbounded;
    return subqueries.size() == 1 && subqueries.front().is_plain() &&
           (is_bound || (offer.question.goal == Goal::emptiness && offer.answer.empty));
}

class Proving {
public:
    Proving(const Model& model, const Settings& settings, const Budget& budget, CheckResult& result)
        : model_(model),
          settings_(settings),
          budget_(budget),
          result_(result),
          verdict_seconds_(budget.elapsed()),
          seconds_(std::min(settings.confirm_seconds,
                            settings.seconds ? *settings.seconds - verdict_seconds_ : settings.confirm_seconds)),
          // Small sizes count for nothing where a proof is required.
          proof_seconds_(settings.require_proof ? seconds_ : seconds_ * tuning::proof_share) {}

    /// Adds the proof of the run to that of one of Z3's methods. Returns false if the time is up first.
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

    /// Gives the evidence to the checker. Returns it, if Z3 may be able to use it too.
    std::optional<AnswerEvidence> check(const Offer& offer, bool has_z3s_proof) {
        // Where a run settles the question, evidence is only about the fewest agents, and must not use up the time.
        const bool settled = is_settled_by_run(offer.question, offer.answer);
        const Budget allowance(&proof_, has_z3s_proof ? seconds_beside_z3s_proof() : proof_seconds_);
        const Budget for_evidence(&allowance, proof_seconds_ * (settled ? tuning::minimality_time : 1.0));
        AnswerEvidence evidence{std::vector<Evidence>(offer.question.subqueries.size())};
        if (!turn("evidence", allowance, [&] { evidence = offer.evidence(for_evidence); }) && !settled)
            return std::nullopt;

        // Large evidence is not held twice, unless Z3 is likely to be the only one that can use it.
        const bool is_kept = smt::estimated_seconds(model_, evidence) <= tuning::kept_evidence * short_turn_ ||
                             has_linear_condition(model_, offer.question) || settings_.transcript != nullptr;
        if (!is_kept) {
            by_checker(offer, std::move(evidence), allowance);
            return std::nullopt;
        }
        if (!by_checker(offer, evidence, allowance) && rules_out_plain_runs(offer))
            check_as_linear_invariant(offer, evidence.subqueries.front());
        return evidence;
    }

    /// Has Z3 prove as much of the answer as it can: all of it by the evidence, or the run, or the small sizes.
    void ask_z3(const Offer& offer, const std::optional<AnswerEvidence>& evidence) {
        const Question& question = offer.question;
        const Answer& answer = offer.answer;
        const bool checked = is_proved();
        if (checked && settings_.engine == Engine::native && settings_.transcript == nullptr) return;

        const bool needed = !checked || settings_.transcript != nullptr;
        if (evidence && (needed || smt::estimated_seconds(model_, *evidence) <= short_turn_)) {
            const Budget allowance(&proof_, needed ? proof_seconds_ : short_turn_);
            const auto prove = [&](Transcript* notes) {
                return smt::prove_answer(model_, question, answer, *evidence, allowance, notes);
            };
            if (by_z3(allowance, prove)) return;
        }
        const double for_run = checked ? 2 * short_turn_ : (seconds_ - whole_.elapsed()) / 2;
        if (answer.witness && of_run(question, answer, Budget(&whole_, for_run))) return;
        if (question.goal != Goal::maximum && (checked || !settings_.require_proof)) {
            const Budget allowance(&whole_, checked ? tuning::brief_look_seconds : seconds_);
            turn("small sizes", allowance, [&] { look_at_small_sizes(question, answer, allowance); });
        }
    }

    /// Credits the completed proof of one of Z3's methods, unless Z3 has given another. The result may show another
    /// witness than Z3's.
    void adopt(const Question& question, const portfolio::Result& own) {
        assert(own.attempt->proof);
        const portfolio::OwnProof& proof = *own.attempt->proof;
        if (confirmation_.proved_by.contains(Prover::z3)) return;
        if (proof.up_to && confirmation_.level >= Level::bounded) return;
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

        const std::optional<Claims> left_by_checker =
            is_proved() ? std::optional(confirmation_.unproved) : std::nullopt;
        credit(confirmation_, Prover::z3, unproved);
        if (proof.theorem.empty() || left_by_checker == confirmation_.unproved) return;
        const bool is_about_size = shown && (left_by_checker || question.goal == Goal::emptiness);
        confirmation_.detail = fmt::format("{} rests on a theorem that nothing checks: {}",
                                           is_about_size ? "that no run has fewer agents" : "it", proof.theorem);
        confirmation_.unproved.insert(Claim::theorem);
    }

    [[nodiscard]] bool is_proved() const { return confirmation_.level == Level::proved; }

private:
    /// A second proof is worth a long wait only if its certificate is wanted.
    [[nodiscard]] double seconds_beside_z3s_proof() const {
        if (settings_.certificate != nullptr) return proof_seconds_;
        return std::max<double>(tuning::refutation_seconds, 2 * verdict_seconds_);
    }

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

    /// Returns whether the checker proves the verdict.
    bool by_checker(const Offer& offer, AnswerEvidence evidence, const Budget& budget) {
        return turn("checker", budget, [&] {
            certificate::Certificate certificate =
                certificate_of(model_, result_, std::move(evidence), offer.predicate, offer.question.boundedness.get());
            credit(confirmation_, Prover::checker, run_checker(certificate, budget));
            if (settings_.certificate != nullptr) *settings_.certificate = certificate::text_of(certificate);
        });
    }

    /// No diagram holds a linear condition, but a formula holds a diagram.
    void check_as_linear_invariant(const Offer& offer, const Evidence& bounds) try {
        if (bounds.linear_invariant || bounds.state_equation) return;
        std::size_t edges = 0;
        for (const TableNode& node : bounds.nodes) edges += node.edges.size();
        if (edges > tuning::linear_invariant_edges || !has_linear_condition(model_, offer.question)) return;
        by_checker(offer, {{as_linear_invariant(model_, bounds)}}, Budget(&proof_, seconds_beside_z3s_proof()));
    } catch (const Refuted&) {
        // Bounds need not be inductive to be right, and Z3 is about to judge them as they are.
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
    const Settings& settings_;
    const Budget& budget_;
    CheckResult& result_;
    Confirmation& confirmation_ = result_.confirmation;
    double verdict_seconds_;
    double seconds_;
    double proof_seconds_;
    double short_turn_ = std::max<double>(tuning::second_opinion_seconds, verdict_seconds_);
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
    assert(outcome.best(model) != nullptr);
    const Stopwatch clock;
    Proving proving(model, settings, budget, result);
    const portfolio::Result& best = *outcome.best(model);
    std::optional<portfolio::Result>& z3s = outcome.timed.result;
    const bool is_z3s = best.attempt->proof.has_value();
    // Beside a native answer, Z3's own is only a fallback, and must not take the checker's time.
    const Budget for_z3s(&budget, is_z3s ? std::nullopt : std::optional<double>(tuning::second_opinion_seconds));
    const bool has_z3s_proof = z3s && proving.complete(question, *z3s, for_z3s);

    if (is_z3s || settings.confirms()) {
        const Offer offer =
            predicate ? offer_of(model, question, predicate, settings.progress) : offer_of(question, best);
        const std::optional<AnswerEvidence> evidence = proving.check(offer, is_z3s && has_z3s_proof);
        if (!is_z3s && has_z3s_proof && !proving.is_proved() && rules_out_plain_runs(offer))
            proving.check(offer_of(question, *z3s), true);
        if (!is_z3s) proving.ask_z3(offer, evidence);
    }
    if (has_z3s_proof) proving.adopt(question, *z3s);
    if (z3s || settings.confirms()) result.effort.smt_seconds += clock.elapsed();
}

}  // namespace recount::verify
