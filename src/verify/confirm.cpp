#include "verify/confirm.hpp"

#include <fmt/core.h>

#include "model/syntax.hpp"

namespace recount::verify {
namespace {

Count agents_in(const Witness& witness) { return witness.run.start.size(); }

/// Returns the largest size up to which the two agree on everything that the answer claims.
Count compare_small_sizes(const Question& question, const Answer& answer, const Exploration& seen) {
    bool agree = true;
    if (question.goal != Goal::emptiness) {
        agree = restricted(answer.sizes, {0, seen.up_to}) == seen.sizes;
    } else if (!answer.witness) {
        agree = seen.sizes.empty();
    } else if (const Count size = agents_in(*answer.witness); seen.sizes.empty()) {
        agree = size > seen.up_to;
    } else {
        agree = seen.sizes.front().low == size || (seen.sizes.front().low < size && !answer.witness->minimal);
    }
    if (!agree) {
        throw Refuted(fmt::format("Z3 finds other sizes than the native engine, among those up to {}",
                                  plural(seen.up_to, "agent")));
    }
    return seen.up_to;
}

}  // namespace

void replay_witness(const Model& model, const Question& question, const Answer& answer) {
    if (!answer.witness) return;
    const Run& run = answer.witness->run;
    if (const auto fault = replay(model, run)) {
        throw Refuted(fmt::format("the witness is not a run: at step {}, {}", fault->step, fault->reason));
    }
    const Leg& leg = question.legs[answer.witness->leg];
    if (!leg.source->has_closure && !contains(*leg.source, run.start)) {
        throw Refuted("the witness starts outside its source");
    }
    if (!leg.target->has_closure && !contains(*leg.target, run.end)) {
        throw Refuted("the witness ends outside its target");
    }
}

void compare_answers(const Answer& native, const Answer& smt) {
    if (native.empty != smt.empty) {
        throw Refuted(native.empty ? "Z3 finds a witness, and the native engine none"
                                   : "the native engine finds a witness, and Z3 none");
    }
    if (!native.witness || !smt.witness) return;
    const Count ours = agents_in(*native.witness);
    const Count theirs = agents_in(*smt.witness);
    if ((native.witness->minimal && theirs < ours) || (smt.witness->minimal && ours < theirs)) {
        throw Refuted(fmt::format("the fewest agents are {} for the native engine, and {} for Z3", ours, theirs));
    }
}

Confirmation confirm(const Model& model, const Question& question, const Answer& answer,
                     const std::function<void(const Budget&)>& prove, const Settings& settings, const Budget& budget) {
    constexpr double share_of_proof = 0.85;
    constexpr Count usual_sizes = 8;
    const Budget whole(&budget, settings.confirm_seconds);
    // Small sizes count for nothing where a proof is required.
    const Budget proof(&whole, settings.confirm_seconds * (settings.require_proof ? 1 : share_of_proof));
    Confirmation result;
    try {
        proof.poll();
        prove(proof);
        return {Confirmation::Level::proved};
    } catch (const LimitReached& limit) {
        const bool timed_out = proof.elapsed() >= settings.confirm_seconds * share_of_proof && !budget.spent();
        result.detail =
            timed_out ? fmt::format("the proof did not finish in the {:g} s for confirming", settings.confirm_seconds)
                      : limit.what();
    }
    if (settings.require_proof) return result;
    if (settings.progress != nullptr) settings.progress->phase.store("small sizes");
    const Count up_to = compare_small_sizes(
        question, answer, smt::explore(model, question, settings.most_agents.value_or(usual_sizes), whole));
    return up_to > 0 ? Confirmation{Confirmation::Level::bounded, up_to, result.detail} : result;
}

}  // namespace recount::verify
