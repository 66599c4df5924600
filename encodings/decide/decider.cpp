// A maximum, and the fewest agents of a witness, are each found by asking whether there is a better run, until there is
// none. That last answer is part of the proof.

#include "encodings/decide/decider.hpp"

#include <fmt/format.h>

#include "encodings/decide/bisection.hpp"
#include "encodings/decide/flow/flow.hpp"
#include "encodings/decide/sweep.hpp"
#include "encodings/decide/turns.hpp"
#include "model/analysis/membership.hpp"
#include "support/limits.hpp"

namespace recount::smt {
namespace {

bool is_too_large(const Model& model) { return model.states.size() + model.rules.size() > limits::smt_model; }

/// Adds to an outcome another that says that there is no better run.
void add_bound(Outcome& outcome, const Outcome& bound, const std::string& claim) {
    outcome.obligations.comment(claim);
    outcome.obligations.add(bound.obligations);
    std::string& detail = outcome.decision.confirmation.detail;
    if (detail.empty()) detail = bound.decision.confirmation.detail;
}

Question with_at_least(const Question& question, Count value) {
    return narrowed(question, constant_set(true), make_set(Sum{question.objective, {value, unbounded}}));
}

Count likely_maximum(const Model& model, const Question& question, const Budget& budget) {
    constexpr double seconds = 2;
    const SetPtr& source = question.subqueries.front().source;
    try {
        return in_session(Budget(&budget, seconds), nullptr, [&](Session& session) {
            return flows::upper_bound(session, model, source, question.objective);
        });
    } catch (const LimitReached&) {
        return unbounded;
    }
}

class Maximiser {
public:
    Maximiser(const Model& model, const Question& question, const SearchSettings& settings, const Budget& budget)
        : model_(model), question_(question), settings_(settings), budget_(budget) {}

    /// Throws LimitReached if some question on the way gets no answer.
    void run() {
        // The bound of the state equation is often attained, and then two questions are enough.
        const Count hint = likely_maximum(model_, question_, budget_);
        const auto attain = [&](Count value) { return this->attain(value); };
        if (hint > 0 && hint != unbounded) attain(hint);
        if (!best_ && !attain(0)) return;
        if (largest_attained(value(), too_much_ - 1, attain) >= limits::constant) {
            throw LimitReached("Z3 alone finds ever larger values, and cannot show that there is no bound");
        }
    }

    Outcome outcome() {
        if (!best_) return bound_;
        add_bound(*best_, bound_, fmt::format("What follows shows that the sum never exceeds {}.", value()));
        best_->decision.answer->maximum = value();
        return *best_;
    }

    [[nodiscard]] std::string progress() const { return best_ ? fmt::format("; a run attains {}", value()) : ""; }

private:
    [[nodiscard]] Count value() const {
        return value_of(question_.objective, best_->decision.answer->witness->run.end);
    }

    std::optional<Count> attain(Count least) {
        Outcome outcome = take_turns(model_, with_at_least(question_, least), settings_, false, budget_);
        if (!outcome.decision.answer) throw LimitReached(outcome.decision.reason);
        if (outcome.decision.answer->empty) {
            bound_ = std::move(outcome);
            too_much_ = least;
            return std::nullopt;
        }
        best_ = std::move(outcome);
        return value();
    }

    const Model& model_;
    const Question& question_;
    const SearchSettings& settings_;
    const Budget& budget_;
    std::optional<Outcome> best_;
    Outcome bound_;  ///< That no run attains `too_much_`.
    Count too_much_ = limits::constant + 1;
};

Outcome maximise(const Model& model, const Question& question, const SearchSettings& settings, const Budget& budget) {
    Maximiser maximiser(model, question, settings, budget);
    try {
        maximiser.run();
    } catch (const LimitReached& limit) {
        return {{.reason = limit.what() + maximiser.progress()}};
    }
    return maximiser.outcome();
}

/// Looks for witnesses with fewer agents, by any method, until it is shown that there is none.
void shrink(const Model& model, const Question& question, Outcome& outcome, const SearchSettings& given,
            const Budget& budget) {
    const SearchSettings settings{.transcript = given.transcript, .shorten = given.shorten};
    Witness& witness = *outcome.decision.answer->witness;
    while (!witness.minimal && witness.run.start.size() > 0) {
        const Count agents = witness.run.start.size();
        const Outcome smaller = take_turns(
            model, narrowed(question, size_in(model, {0, agents - 1}), constant_set(true)), settings, true, budget);
        const std::optional<Answer>& answer = smaller.decision.answer;
        // A smaller witness is not worth a weaker proof.
        if (!answer || smaller.decision.confirmation.level < outcome.decision.confirmation.level) return;
        if (answer->empty) {
            add_bound(outcome, smaller,
                      fmt::format("What follows shows that no witness has fewer agents than {}.", agents));
            break;
        }
        witness = *answer->witness;
        outcome.obligations.add(smaller.obligations);
    }
    witness.minimal = true;
}

}  // namespace

bool is_plain(const Question& question) {
    const Subquery& subquery = question.subqueries.front();
    return question.goal == Goal::emptiness && question.subqueries.size() == 1 && !subquery.source->has_closure &&
           !subquery.target->has_closure && !(subquery.within && subquery.within->has_closure);
}

std::optional<Method> racing_method(const Model& model, const Question& question, Method wanted) {
    if (is_too_large(model)) return std::nullopt;
    if (is_plain(question.goal == Goal::maximum ? with_at_least(question, 0) : question)) return wanted;
    const bool allowed = wanted == Method::automatic || wanted == Method::flow;
    return allowed && flows::suits(question) ? std::optional(Method::flow) : std::nullopt;
}

Decision decide(const Model& model, const Question& question, const SearchSettings& settings, const Budget& budget) {
    if (is_too_large(model))
        return {.reason = fmt::format("Z3 alone takes at most {} states and rules", limits::smt_model)};
    const Budget clock;
    const bool maximum = question.goal == Goal::maximum;
    Outcome outcome =
        maximum ? maximise(model, question, settings, budget) : take_turns(model, question, settings, false, budget);
    outcome.decision.seconds_to_verdict = clock.elapsed();
    outcome.decision.patience = settings.patience.value_or(std::max(1.0, clock.elapsed()));
    const std::optional<Answer>& answer = outcome.decision.answer;
    if (answer && answer->witness) {
        shrink(model, maximum ? with_at_least(question, *answer->maximum) : question, outcome, settings,
               Budget(&budget, outcome.decision.patience));
    }
    if (answer && settings.transcript != nullptr) *settings.transcript = std::move(outcome.obligations);
    return outcome.decision;
}

Exploration explore(const Model& model, const Question& question, Count most_agents, const Budget& budget) {
    if (is_too_large(model)) return {};
    SizeSweep sweep(model, question, most_agents);
    try {
        const bool settled =
            in_session(budget, nullptr, [&](Session& session) { return sweep.resume(session).has_value(); });
        if (settled && (question.goal != Goal::emptiness || sweep.explored().sizes.empty()))
            return {most_agents, sweep.explored().sizes};
    } catch (const LimitReached&) {
        return sweep.explored();
    }
    return sweep.explored();
}

std::size_t z3_memory() { return Z3_get_estimated_alloc_size(); }

std::string z3_version() { return Z3_get_full_version(); }

}  // namespace recount::smt
