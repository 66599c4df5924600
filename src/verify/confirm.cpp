// The checker is fast on large diagrams and Z3 is not, so Z3 gets only a short turn once there is a proof. Without one
// it gets all the time that there is, but for a share that is kept for the small sizes.

#include "verify/confirm.hpp"

#include <fmt/format.h>

#include "encodings/confirm/answer_proof.hpp"
#include "support/text.hpp"
#include "verify/certificate.hpp"
#include "verify/certificate_text.hpp"
#include "verify/comparison.hpp"

namespace recount::verify {
namespace {

using Claims = std::vector<std::string>;

constexpr double share_of_proof = 0.85;
constexpr double second_opinion_seconds = 1;
constexpr double brief_look_seconds = 0.3;
constexpr Count usual_sizes = 8;

bool lists(const Claims& claims, std::string_view claim) { return std::ranges::find(claims, claim) != claims.end(); }

/// A claim is proved if one of the provers has proved it.
void credit(Confirmation& confirmation, const char* prover, const Claims& unproved) {
    if (confirmation.proved_by.empty()) confirmation.unproved = unproved;
    std::erase_if(confirmation.unproved, [&](const std::string& claim) { return !lists(unproved, claim); });
    confirmation.level = Confirmation::Level::proved;
    confirmation.proved_by.emplace_back(prover);
    std::ranges::sort(confirmation.proved_by);
}

Claims check_and_keep(const checker::Certificate& certificate, const Settings& settings, const Budget& budget) {
    Claims unproved = run_checker(certificate, budget);
    if (settings.certificate != nullptr) *settings.certificate = text_of(certificate);
    return unproved;
}

/// Whether a witness proves the verdict without any evidence about closures.
bool is_settled_by(const Question& question, const Witness& witness) {
    const Subquery& subquery = question.subqueries.at(witness.subquery);
    return question.goal == Goal::emptiness && !subquery.source->has_closure && !subquery.target->has_closure &&
           !(subquery.within && subquery.within->has_closure);
}

/// False if the form of the question shows that there is no start with at most so many agents.
bool may_start_with(const Question& question, Count agents) {
    return std::ranges::none_of(conjuncts(question.subqueries.front().source), [&](const SetPtr& part) {
        const auto* cube = unnamed(*part).as<Cube>();
        return cube != nullptr && cube->sizes().low > agents;
    });
}

class Confirming {
public:
    Confirming(const Settings& settings, const Budget& budget, Statistics& statistics)
        : settings_(settings),
          statistics_(statistics),
          verdict_seconds_(budget.elapsed()),
          seconds_(std::min(settings.confirm_seconds,
                            settings.seconds ? *settings.seconds - verdict_seconds_ : settings.confirm_seconds)),
          // Small sizes count for nothing where a proof is required.
          proof_seconds_(settings.require_proof ? seconds_ : seconds_ * share_of_proof),
          whole_(&budget, seconds_),
          proof_(&whole_, proof_seconds_) {}

    Confirmation run(const Model& model, const Question& question, const Answer& answer, const Proof& proof) {
        const double short_turn = std::max(second_opinion_seconds, verdict_seconds_);
        double z3_seconds = 0;
        // Where a run settles the question, evidence is only about the fewest agents, and must not use up the time.
        const bool settled = answer.witness && is_settled_by(question, *answer.witness);
        const Budget for_evidence(&proof_, settled ? proof_seconds_ / 3 : proof_seconds_);
        bool has_evidence = turn("evidence", proof_, [&] { z3_seconds = proof.certify(for_evidence); }) || settled;
        if (has_evidence) {
            // Large evidence is not held twice, unless Z3 is likely to be the only one that can use it.
            const bool linear = std::ranges::any_of(question.subqueries,
                                                    [](const Subquery& subquery) { return subquery.ends->has_linear; });
            has_evidence = z3_seconds <= 5 * short_turn || linear || settings_.transcript != nullptr;
            turn("checker", proof_, [&] {
                credit(result_, "checker", check_and_keep(proof.certificate(has_evidence), settings_, proof_));
                result_.detail.clear();
            });
        }
        const bool checked = is_proved();
        if (checked && settings_.engine == Engine::native && settings_.transcript == nullptr) return result_;

        const bool needed = !checked || settings_.transcript != nullptr;
        if (has_evidence && (needed || z3_seconds <= short_turn)) {
            const Budget allowance(&proof_, needed ? proof_seconds_ : short_turn);
            if (z3_turn(allowance, [&](Transcript* notes) { return proof.by_z3(allowance, notes); })) return result_;
        }
        if (answer.witness) {
            const Budget allowance(&whole_, checked ? 2 * short_turn : (seconds_ - whole_.elapsed()) / 2);
            if (confirm_run(model, question, *answer.witness, allowance)) return result_;
        }
        if (question.goal != Goal::maximum && (checked || !settings_.require_proof)) {
            const Budget allowance(&whole_, checked ? brief_look_seconds : seconds_);
            turn("small sizes", allowance, [&] { look_at_small_sizes(model, question, answer, allowance); });
        }
        return result_;
    }

private:
    [[nodiscard]] bool is_proved() const { return result_.level == Confirmation::Level::proved; }

    /// Whether the job has finished. If not, and there is no proof, the first such limit is the reason why.
    bool turn(const char* phase, const Budget& budget, const std::function<void()>& job) {
        if (settings_.progress != nullptr) settings_.progress->phase.store(phase);
        const Budget clock;
        bool finished = true;
        try {
            budget.poll();
            job();
        } catch (const LimitReached& limit) {
            finished = false;
            const bool timed_out = proof_.elapsed() >= proof_seconds_;
            if (!is_proved() && result_.detail.empty()) {
                result_.detail = timed_out ? fmt::format("the proof did not finish in the {:.3g} s for confirming",
                                                         std::max(seconds_, 0.0))
                                           : limit.what();
            }
        }
        statistics_.phases.push_back({phase, clock.elapsed()});
        return finished;
    }

    /// Only the obligations of a whole proof are kept.
    bool z3_turn(const Budget& budget, const std::function<Claims(Transcript*)>& prove) {
        return turn("proof", budget, [&] {
            Transcript notes = settings_.transcript != nullptr ? Transcript() : Transcript::without_text();
            credit(result_, "z3", prove(&notes));
            statistics_.obligations = notes.obligations();
            result_.detail.clear();
            if (settings_.transcript != nullptr) *settings_.transcript = std::move(notes);
        });
    }

    /// Returns whether that proves the verdict.
    bool confirm_run(const Model& model, const Question& question, const Witness& witness, const Budget& budget) {
        const auto prove = [&](Transcript* notes) { return smt::prove_run(model, question, witness, budget, notes); };
        if (is_settled_by(question, witness)) return z3_turn(budget, prove);
        if (turn("proof", budget, [&] { prove(nullptr); }) && is_proved()) result_.detail = "Z3 accepts the run";
        return false;
    }

    void look_at_small_sizes(const Model& model, const Question& question, const Answer& answer, const Budget& budget) {
        const Exploration seen = smt::explore(model, question, settings_.most_agents.value_or(usual_sizes), budget);
        compare_small_sizes(question, answer, seen);
        if (seen.up_to <= 0) return;
        if (is_proved()) {
            if (!may_start_with(question, seen.up_to)) return;
            result_.detail +=
                (result_.detail.empty() ? "Z3 agrees up to " : ", and agrees up to ") + plural(seen.up_to, "agent");
        } else {
            result_.level = Confirmation::Level::bounded;
            result_.up_to = seen.up_to;
        }
    }

    const Settings& settings_;
    Statistics& statistics_;
    double verdict_seconds_;
    double seconds_;
    double proof_seconds_;
    Budget whole_;
    Budget proof_;
    Confirmation result_;
};

}  // namespace

Confirmation confirm(const Model& model, const Question& question, const Answer& answer, const Proof& proof,
                     const Settings& settings, const Budget& budget, Statistics& statistics) {
    return Confirming(settings, budget, statistics).run(model, question, answer, proof);
}

void adopt_confirmation(const Model& model, const Question& question, const smt::Decision& decision,
                        const Settings& settings, const Budget& budget, CheckResult& result) {
    Confirmation& confirmation = result.confirmation = decision.confirmation;
    if (confirmation.level != Confirmation::Level::proved) return;
    confirmation.proved_by = {"z3"};
    if (result.predicate) confirmation.unproved.emplace_back("predicate");
    if (!result.witness) return;
    const std::optional<Witness>& own = decision.answer->witness;
    const bool fewest = own && own->minimal && !lists(confirmation.unproved, "minimal");
    std::erase(confirmation.unproved, "minimal");
    if (result.witness->minimal && !fewest) confirmation.unproved.emplace_back("minimal");
    if (!own || own->run != result.witness->run) confirmation.unproved.emplace_back("run");
    if (!is_settled_by(question, *result.witness)) return;
    try {
        // The verdict is proved already, so a second proof is worth a long wait only if its certificate is wanted.
        constexpr double briefly = 0.5;
        const Budget allowance(&budget, settings.certificate != nullptr ? settings.confirm_seconds
                                                                        : std::min(settings.confirm_seconds, briefly));
        const AnswerEvidence none{std::vector<Evidence>(question.subqueries.size())};
        credit(confirmation, "checker", check_and_keep(certificate_of(model, result, none), settings, allowance));
    } catch (const LimitReached&) {
        // Z3's proof stands.
    }
}

}  // namespace recount::verify
