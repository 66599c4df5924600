#include "verify/comparison.hpp"

#include <fmt/format.h>

#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "model/printing.hpp"

namespace recount::verify {
void replay_witness(const Model& model, const Question& question, const Witness& witness) {
    const Run& whole = witness.run;
    for (const Configuration* end : {&whole.start, &whole.end}) {
        if (end->agents.size() != model.states.size() || end->shared.size() != model.variables.size()) {
            throw Refuted("the witness is not about this model");
        }
    }
    static_cast<void>(model.size_of(whole.start));  // Throws if that is no count.
    if (const auto fault = replay(model, whole)) {
        throw Refuted(fmt::format("the witness is not a run: at step {}, {}", fault->step, fault->reason));
    }
    const auto require = [](const SetPtr& set, const Configuration& configuration, const char* fault) {
        if (!set->has_closure && !contains(*set, configuration)) throw Refuted(fault);
    };
    const Subquery& subquery = question.subqueries.at(witness.subquery);
    std::optional<Run> own;
    if (witness.lead_in) {
        if (witness.lead_in->steps > whole.steps.size()) throw Refuted("the witness is shorter than its lead-in");
        require(subquery.origins.at(witness.lead_in->origin), whole.start, "the witness starts outside its origin");
        own = own_run(model, witness);
    }
    const Run& run = own ? *own : whole;
    require(subquery.source, run.start, "the witness starts outside its source");
    require(subquery.target, run.end, "the witness ends outside its target");
    if (subquery.within && !subquery.within->has_closure && up_to_first(model, run, *negation(subquery.within))) {
        throw Refuted("the witness passes through what it should avoid");
    }
}

void compare_answers(const Model& model, const Answer& native, const Answer& smt) {
    if (native.empty != smt.empty) {
        throw Refuted(native.empty ? "Z3 finds a witness, and the native engine none"
                                   : "the native engine finds a witness, and Z3 none");
    }
    if (native.maximum != smt.maximum) throw Refuted("Z3 finds another maximum than the native engine");
    if (!native.witness || !smt.witness) return;
    const Count ours = model.size_of(native.witness->run.start);
    const Count theirs = model.size_of(smt.witness->run.start);
    if ((native.witness->minimal && theirs < ours) || (smt.witness->minimal && ours < theirs)) {
        throw Refuted(fmt::format("the fewest agents are {} for the native engine, and {} for Z3", ours, theirs));
    }
}

void compare_small_sizes(const Model& model, const Question& question, const Answer& answer, const Exploration& seen) {
    if (!answer.finite && !is_conservative(model)) return;  // Its sizes may be only some.
    bool agree = true;
    if (question.goal != Goal::emptiness) {
        agree = restricted(answer.sizes, {0, seen.up_to}) == seen.sizes;
    } else if (!answer.witness) {
        agree = seen.sizes.empty();
    } else if (const Count size = model.size_of(answer.witness->run.start); seen.sizes.empty()) {
        agree = size > seen.up_to;
    } else {
        agree = seen.sizes.front().low == size || (seen.sizes.front().low < size && !answer.witness->minimal);
    }
    if (!agree) {
        throw Refuted(fmt::format("Z3 finds other sizes than the native engine, among those up to {}",
                                  plural(seen.up_to, "agent")));
    }
}

}  // namespace recount::verify
