#include "encodings/confirm/answer_proof.hpp"

#include "encodings/boundedness.hpp"
#include "encodings/confirm/bounds.hpp"
#include "encodings/confirm/closedness.hpp"
#include "encodings/confirm/run_proof.hpp"
#include "model/analysis/classes.hpp"

namespace recount::smt {
namespace {

void require_that(bool condition, const char* fault) {
    if (!condition) throw Refuted(fault);
}

const SetPtr& set_in_question(const Subquery& subquery, const Evidence& evidence) {
    return evidence.direction == Direction::forward ? subquery.ends : subquery.starts;
}

SetPtr union_of_cubes(const Model& model, const std::vector<Cube>& cubes) {
    std::vector<SetPtr> parts;
    for (const Cube& cube : cubes) {
        require_that(is_proper(model, cube), "a cube is empty, or is not over this model");
        parts.push_back(make_set(cube));
    }
    return any_of(std::move(parts));
}

/// Shows that all that `start` reaches has these sums, and returns the set in which they hold.
SetPtr prove_conserved(Session& session, const Model& model, const SetExpr& start, const std::vector<Sum>& sums) {
    std::vector<SetPtr> parts;
    for (const Sum& sum : sums) parts.push_back(make_set(sum));
    SetPtr kept = all_of(std::move(parts));
    if (sums.empty()) return kept;
    const Terms point(session, model, "c");
    session.assuming(point.valid(model), [&] {
        session.prove("the start has the conserved sums", point.in(start) && !point.in(*kept));
        prove_closed(model, point, "the set with the conserved sums", *kept, Direction::forward, {});
    });
    return kept;
}

void prove_same_goal(Session& session, const Model& model, const ChangedGoal& change) {
    const SetPtr kept = prove_conserved(session, model, *change.start, change.conserved);
    const Terms point(session, model, "c");
    session.prove("under the conserved sums, the simpler goal is the goal",
                  point.valid(model) && point.in(*kept) && point.in(*change.goal) != point.in(*change.simpler));
}

/// No diagram has a constant beyond 63 bits, so a finite one has no count beyond them.
void prove_finite(const Model& model, Bounds& bounds, const SetPtr& set) {
    std::vector<SetPtr> limits;
    for (const StateId state : model.states.ids()) limits.push_back(count_in(state, {0, unbounded - 1}));
    bounds.prove_subset("the set is finite", bounds.above(set), all_of(std::move(limits)));
}

/// What a question rests on besides its subqueries.
void prove_premises(Session& session, const Model& model, const Question& question) {
    if (question.changed_goal) prove_same_goal(session, model, *question.changed_goal);
    if (!question.boundedness) return;
    const auto& [sum, reach, evidence] = *question.boundedness;
    if (!reach) return prove_bounding_sum(session, model, sum);
    session.comment("The set here is all that the starts reach.");
    Bounds bounds(session, model, evidence);
    prove_finite(model, bounds, reach);
}

/// Claims about the sizes of one set.
class SizeProver {
public:
    SizeProver(Session& session, const Model& model, Bounds& bounds)
        : session_(session), model_(model), bounds_(bounds) {}

    void prove_at_most(const SetPtr& set, const Sizes& sizes) {
        for (std::size_t i = 0; i < sizes.size(); ++i) {
            require_that(!sizes[i].empty() && sizes[i].low >= 0 && (i == 0 || sizes[i].low - 1 > sizes[i - 1].high),
                         "the sizes are not in order");
        }
        std::vector<SetPtr> stated;
        for (const Interval range : sizes) stated.push_back(size_in(model_, range));
        bounds_.prove_subset("the set has no other sizes than those stated", bounds_.above(set),
                             any_of(std::move(stated)));
    }

    void prove_samples(const SetPtr& set, const std::vector<Cube>& samples) {
        bounds_.prove_subset("the sample cubes lie in the set", union_of_cubes(model_, samples), bounds_.below(set));
    }

    /// A cube has every size from the sum of its lower bounds to that of its upper ones.
    void prove_exactly(const SetPtr& set, const std::vector<Cube>& samples, const Sizes& sizes) {
        prove_at_most(set, sizes);
        prove_samples(set, samples);
        Sizes shown;
        for (const Cube& cube : samples) shown.push_back(model_.sizes_of(cube));
        const z3::expr size = session_.context().int_const("size");
        session_.prove("the sample cubes have every size that is stated", within(size, sizes) && !within(size, shown));
    }

    void prove_unbounded(const SetPtr& set, const std::vector<Cube>& samples, const Weights& sum) {
        prove_samples(set, samples);
        const auto grows = [&](const Bound& bound) {
            return !bound.range.bounded() && std::ranges::binary_search(sum, bound.state, {}, &Term::state);
        };
        require_that(
            std::ranges::any_of(samples, [&](const Cube& cube) { return std::ranges::any_of(cube.bounds, grows); }),
            "no sample cube shows that there is no bound");
    }

private:
    Session& session_;
    const Model& model_;
    Bounds& bounds_;
};

class AnswerProver {
public:
    AnswerProver(Session& session, const Model& model, const Question& question, const Answer& answer,
                 const AnswerEvidence& evidence)
        : session_(session), model_(model), question_(question), answer_(answer), evidence_(evidence) {}

    void prove_verdict() {
        session_.explain_names(model_);
        prove_premises(session_, model_, question_);
        for (std::size_t index = 0; index < question_.subqueries.size(); ++index) {
            const bool witnessed = answer_.witness && answer_.witness->subquery == index;
            const bool run_is_all = question_.goal == Goal::emptiness && !answer_.empty;
            if (run_is_all && !witnessed) continue;
            const Count size = run_is_all ? model_.size_of(answer_.witness->run.start) : 0;
            Bounds bounds(session_, model_, evidence_.subqueries[index],
                          run_is_all && conservative_ ? Interval{size, size} : any_count);
            if (witnessed) prove_witness(bounds, question_.subqueries[index], *answer_.witness);
            if (!run_is_all) prove_set(bounds, question_.subqueries[index], evidence_.subqueries[index]);
        }
        if (!question_.population) return;
        const Evidence& evidence = evidence_.population.value();
        Bounds bounds(session_, model_, evidence);
        session_.comment("From here on the set is the initial one.");
        SizeProver(session_, model_, bounds)
            .prove_exactly(question_.population, evidence.sample_cubes(), answer_.population);
    }

    /// For the goal of emptiness. Returns false if the evidence is for the checker alone.
    bool prove_fewest_agents() {
        const Count size = model_.size_of(answer_.witness->run.start);
        for (std::size_t index = 0; index < question_.subqueries.size() && size > 0; ++index) {
            const Subquery& subquery = question_.subqueries[index];
            const Evidence& evidence = evidence_.below_witness[index];
            if (!conservative_ && !subquery.origins.empty()) return false;
            Bounds bounds(session_, model_, evidence, conservative_ ? Interval{0, size - 1} : any_count);
            const SetPtr rivals = conservative_ ? set_in_question(subquery, evidence)
                                                : all_of({subquery.starts, size_in(model_, {0, size - 1})});
            bounds.prove_empty("no witness has fewer agents", bounds.above(rivals));
        }
        return true;
    }

private:
    // The lead-in is itself the reason why the rest of the run starts in a post*.
    void prove_witness(Bounds& bounds, const Subquery& subquery, const Witness& witness) {
        Subquery inner{subquery.moves, {}, {}, {}, {}, {}, {}, subquery.origins};
        SetPtr start = constant_set(true);
        if (const auto& lead_in = witness.lead_in) {
            const Configuration handover = own_run(model_, witness).start;
            bounds.add_reached(subquery.origins[lead_in->origin], handover);
            start = make_set(cube_of(handover));
            inner.origins[lead_in->origin] = bounds.below(subquery.origins[lead_in->origin]);
        }
        inner.source = all_of({start, bounds.below(subquery.source)});
        inner.target = bounds.below(subquery.target);
        inner.within = bounds.below(subquery.within);
        prove_run(session_, model_, inner, witness);
    }

    void prove_set(Bounds& bounds, const Subquery& subquery, const Evidence& evidence) {
        const SetPtr& set = set_in_question(subquery, evidence);
        SizeProver sizes(session_, model_, bounds);
        if (answer_.empty) {
            bounds.prove_empty("the set in question is empty", bounds.above(set));
        } else if (question_.goal == Goal::sizes) {
            sizes.prove_exactly(conservative_ ? set : subquery.starts, evidence.sample_cubes(), answer_.sizes);
        } else if (question_.goal == Goal::finiteness && answer_.finite) {
            sizes.prove_at_most(set, answer_.sizes);
            if (!model_.counters.empty()) prove_finite(model_, bounds, set);
        } else if (question_.goal == Goal::finiteness) {
            sizes.prove_unbounded(set, evidence.sample_cubes(), model_.size_terms(true));
        } else if (answer_.maximum == unbounded && evidence.lasso) {
            prove_lasso(session_, model_, *subquery.source, *evidence.lasso, question_.objective);
        } else if (answer_.maximum == unbounded) {
            sizes.prove_unbounded(subquery.ends, evidence.sample_cubes(), question_.objective);
        } else {
            const SetPtr kept = prove_conserved(session_, model_, *subquery.source, evidence.conserved);
            prove_maximum(bounds, all_of({subquery.ends, kept}), answer_.maximum.value(), *answer_.witness);
        }
    }

    void prove_maximum(Bounds& bounds, const SetPtr& ends, Count maximum, const Witness& witness) {
        const auto sum_in = [&](Interval range) { return make_set(Sum{question_.objective, range}); };
        session_.prove("the run attains the maximum",
                       !Terms(session_, witness.run.end).in(*sum_in({maximum, maximum})));
        bounds.prove_subset("the sum is never above the maximum", bounds.above(ends), sum_in({0, maximum}));
        if (!witness.minimal) return;
        const SetPtr rivals =
            conservative_ ? all_of({ends, sum_in({maximum, maximum})}) : question_.subqueries.front().source;
        bounds.prove_subset("no fewer agents attain the maximum", bounds.above(rivals),
                            size_in(model_, {model_.size_of(witness.run.start), unbounded}));
    }

    Session& session_;
    const Model& model_;
    const Question& question_;
    const Answer& answer_;
    const AnswerEvidence& evidence_;
    bool conservative_ = is_conservative(model_);
};

void check_answer_shape(const Model& model, const Question& question, const Answer& answer,
                        const AnswerEvidence& evidence) {
    const Goal goal = question.goal;
    const std::size_t subqueries = question.subqueries.size();
    const bool sized = goal == Goal::sizes || goal == Goal::finiteness;
    const bool witnessed = !answer.empty && goal != Goal::finiteness && answer.maximum != unbounded;
    require_that(evidence.subqueries.size() == subqueries && (goal == Goal::emptiness || subqueries == 1) &&
                     (!question.population || evidence.population),
                 "the evidence does not fit the question");
    require_that((!sized || answer.empty == answer.sizes.empty()) && witnessed == answer.witness.has_value() &&
                     answer.maximum.has_value() == (goal == Goal::maximum && !answer.empty) &&
                     (!witnessed || answer.witness->subquery < subqueries),
                 "the answer does not fit the question");
    if (!witnessed) return;
    check_shape(model, question.subqueries[answer.witness->subquery], *answer.witness);
    require_that(
        !sized || !answer.witness->minimal || model.size_of(answer.witness->run.start) == answer.sizes.front().low,
        "the witness does not have the least of the sizes");
}

Claims prove_description(const Model& model, const SetPtr& set, const SetDescription& description,
                         const Evidence& evidence, const Budget& budget, Transcript* transcript) {
    in_session(budget, transcript, [&](Session& session) {
        session.explain_names(model);
        Bounds bounds(session, model, evidence);
        SizeProver(session, model, bounds).prove_exactly(set, evidence.sample_cubes(), description.sizes);
        if (description.count)
            prove_finite(model, bounds, set);
        else
            SizeProver(session, model, bounds).prove_unbounded(set, evidence.sample_cubes(), model.size_terms(true));
        const SetPtr cubes = union_of_cubes(model, description.cubes);
        bounds.prove_subset("the printed cubes lie in the set", cubes, bounds.below(set));
        if (!description.truncated) bounds.prove_subset("the printed cubes cover the set", bounds.above(set), cubes);
    });
    return description.count ? Claims{Claim::count} : Claims{};
}

}  // namespace

Claims prove_answer(const Model& model, const Question& question, const Answer& answer, const AnswerEvidence& evidence,
                    const Budget& budget, Transcript* transcript) {
    if (answer.description) {
        return prove_description(model, question.subqueries.front().target, *answer.description,
                                 evidence.subqueries.at(0), budget, transcript);
    }
    check_answer_shape(model, question, answer, evidence);
    const bool claims_fewest = question.goal == Goal::emptiness && answer.witness && answer.witness->minimal &&
                               model.size_of(answer.witness->run.start) > 0;
    bool verdict_shown = false;
    bool fewest_shown = !claims_fewest;
    try {
        in_session(budget, transcript, [&](Session& session) {
            AnswerProver prover(session, model, question, answer, evidence);
            prover.prove_verdict();
            verdict_shown = true;
            if (fewest_shown || evidence.below_witness.size() != question.subqueries.size()) return;
            fewest_shown = prover.prove_fewest_agents();
        });
    } catch (const LimitReached&) {
        if (!verdict_shown) throw;
    }
    return fewest_shown ? Claims{} : Claims{Claim::minimal};
}

void prove_run_and_goal(const Model& model, const Question& question, const std::optional<Witness>& witness,
                        const Budget& budget, Transcript* transcript) {
    if (!witness && !question.changed_goal && !question.boundedness) return;
    require_that(!witness || witness->subquery < question.subqueries.size(), "the witness does not fit the question");
    in_session(budget, transcript, [&](Session& session) {
        prove_premises(session, model, question);
        if (witness) prove_run(session, model, question.subqueries[witness->subquery], *witness);
    });
}

}  // namespace recount::smt
