#include "encodings/decide/methods.hpp"

#include <fmt/format.h>

#include <utility>

#include "encodings/decide/bisection.hpp"
#include "encodings/decide/explorer.hpp"
#include "encodings/decide/flow/flow.hpp"
#include "encodings/decide/horn.hpp"
#include "encodings/decide/large_search.hpp"
#include "encodings/decide/searches.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "portfolio/tunables.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace recount::smt {
namespace {

using portfolio::Task;

bool needs_child_process(const Model& model) {
    return model.states.size() + model.variables.size() > tuning::sparse_places;
}

/// An attempt whose answer is there as soon as its verdict is.
class Z3Attempt : public portfolio::Attempt {
public:
    explicit Z3Attempt(Task given) : task(std::move(given)) {}
    Answer answer(const Budget& /*budget*/) override { return found; }

    AnswerEvidence evidence(const Answer& answer, const Budget& /*budget*/) override {
        AnswerEvidence given = proof->evidence;
        if (is_settled_by_run(task.question, answer)) given.subqueries.resize(task.question.subqueries.size());
        if (given.subqueries.empty()) throw LimitReached("Z3's method leaves no evidence for the checker");
        return given;
    }

protected:
    /// Runs `job` in a fresh session. Only the obligations of the last one are kept.
    auto in_new_session(const Budget& budget, const auto& job) {
        proof.emplace();
        return in_session(budget, task.wants_obligations ? &proof->obligations : nullptr, job);
    }

    Task task;
    Answer found;
};

/// Starts afresh in each slice.
class Search : public Z3Attempt {
public:
    Search(const Task& given, std::function<Finding(Session&)> job) : Z3Attempt(given), job_(std::move(job)) {}

    bool run(const Budget& budget) override {
        Finding finding = search(budget);
        if (!finding.applies && !is_asked_for_) return false;
        if (!finding.run && !finding.unreachable) throw LimitReached(finding.reason);
        if (finding.run)
            found = {false, {}, Witness{std::move(*finding.run), finding.subquery, false, finding.lead_in}};
        proof->theorem = finding.theorem;
        proof->evidence.subqueries = std::move(finding.evidence);
        return true;
    }

private:
    Finding search(const Budget& budget) {
        if (needs_child_process(task.model)) {
            std::optional<Finding> finding = found_in_child_process(budget, job_);
            proof.emplace();
            const bool needs_obligations = task.wants_obligations && finding && (finding->run || finding->unreachable);
            if (finding && !needs_obligations) return std::move(*finding);
        }
        return in_new_session(budget, job_);
    }

    std::function<Finding(Session&)> job_;
    bool is_asked_for_ = task.smt_method != "auto";  ///< Nobody else wants to hear that the method does not apply.
};

/// Goes on in each slice from the size at which it was stopped.
class Enumeration : public Z3Attempt {
public:
    using Z3Attempt::Z3Attempt;

    bool run(const Budget& budget) override {
        if (needs_child_process(task.model) && facts.explored.up_to < 0) rehearse(budget);
        in_new_session(budget, [&](Session& session) { explore_sizes(session); });
        if (question_.goal != Goal::emptiness) found.sizes = facts.explored.sizes;
        if (question_.goal == Goal::finiteness) found.witness.reset();
        // A member of a set with closures is known only from the search of its size, which no obligation repeats.
        if (question_.goal == Goal::emptiness && !question_.is_plain() && !found.empty)
            proof->up_to = facts.explored.up_to;
        return true;
    }

private:
    static void add_size(Sizes& sizes, Count size) {
        sizes.push_back({size, size});
        sizes = merged(std::move(sizes));
    }

    /// The questions about sizes are the ones with long sums. Once a child process has answered them, this one can.
    void rehearse(const Budget& budget) const {
        found_in_child_process(budget, [&](Session& session) {
            Explorer explorer(session, task.model, question_);
            explorer.has_last_size();
            explorer.next_size(0);
            return Finding{};
        });
    }

    void explore_sizes(Session& session) {
        session.comment("This rests on Z3's exhaustive search of one size after another, which is not listed here.");
        Explorer explorer(session, task.model, question_);
        const Count limit = task.most_agents           ? *task.most_agents
                            : explorer.has_last_size() ? unbounded
                                                       : tuning::explored_size;
        Exploration& explored = facts.explored;
        while (question_.goal != Goal::emptiness || found.empty) {
            const std::optional<Count> size = explorer.next_size(explored.up_to + 1);
            if (!size) return;
            explored.up_to = std::min(*size - 1, limit);
            if (*size > limit) {
                throw LimitReached(fmt::format("Z3 alone looked at up to {}, which does not settle this for all sizes",
                                               plural(explored.up_to, "agent")));
            }
            if (question_.population && explorer.populated(*size)) add_size(found.population, *size);
            if (std::optional<Witness> witness = explorer.find(*size)) {
                add_size(explored.sizes, *size);
                witness->minimal = true;
                if (std::exchange(found.empty, false)) found.witness = std::move(witness);
                if (question_.goal == Goal::sizes) facts.witness = found.witness;
            }
            explored.up_to = *size;
        }
    }

    const Question& question_ = task.question;
};

/// Asks whether there is a better run until there is none. That last answer is part of the proof.
class Bisection : public Z3Attempt {
public:
    using Z3Attempt::Z3Attempt;

    bool run(const Budget& budget) override try {
        const auto attain = [&](Count value) { return this->attain(value, budget); };
        // The bound of the state equation is often attained, and then two questions are enough.
        if (const Count hint = likely_maximum(budget); hint > 0 && hint != unbounded) attain(hint);
        if (!found.maximum && !attain(0)) {
            proof = bound_;
            return true;
        }
        if (largest_attained(*found.maximum, too_much_ - 1, attain) >= limits::constant) {
            throw LimitReached("Z3 alone finds ever larger values, and cannot show that there is no bound");
        }
        proof->add(fmt::format("What follows shows that the sum never exceeds {}.", *found.maximum), bound_);
        proof->evidence = bound_.evidence;
        return true;
    } catch (const LimitReached& limit) {
        throw LimitReached(limit.what() + (found.maximum ? fmt::format("; a run attains {}", *found.maximum) : ""));
    }

    void add_to(Statistics& statistics) override { statistics.method = method_; }

private:
    Count likely_maximum(const Budget& budget) try {
        return in_session(Budget(&budget, tuning::bound_hint_seconds), nullptr, [&](Session& session) {
            return flows::upper_bound(session, task.model, task.question.subqueries.front().source,
                                      task.question.objective);
        });
    } catch (const LimitReached&) {
        return unbounded;
    }

    std::optional<Count> attain(Count least, const Budget& budget) {
        const Question question = attaining(task.question, least);
        const portfolio::Result result = task.ask(question, budget);
        if (!result.answer.empty || !found.maximum) method_ = result.method;
        if (result.answer.empty) {
            bound_ = result.attempt->proof.value();
            too_much_ = least;
            return std::nullopt;
        }
        proof = result.attempt->proof;
        found = result.answer;
        return found.maximum = value_of(task.question.objective, found.witness->run.end);
    }

    portfolio::OwnProof bound_;  ///< Shows that no run attains `too_much_`.
    Count too_much_ = limits::constant + 1;
    std::string method_;  ///< The one that found the best run.
};

bool is_too_large(const Model& model) { return model.states.size() + model.rules.size() > limits::smt_model; }

bool takes_model(const Task& task) {
    if (!is_too_large(task.model)) return true;
    if (task.native_too) return false;
    throw LimitReached(fmt::format("Z3 alone takes at most {} states and rules", limits::smt_model));
}

/// Whether the sizes of the members that are found answer the question.
bool can_be_enumerated(const Model& model, const Question& question) {
    const auto has_no_lead_in = [](const Subquery& subquery) { return subquery.origins.empty(); };
    return is_conservative(model) ||
           (question.goal != Goal::finiteness && std::ranges::all_of(question.subqueries, has_no_lead_in));
}

/// Every method may help to make a witness smaller.
bool is_chosen(const Task& task, std::string_view name) {
    return takes_model(task) && (task.known != nullptr || task.smt_method == "auto" || task.smt_method == name);
}

bool asks_for_plain_run(const Task& task) { return task.question.is_plain() && task.question.subqueries.front().moves; }

/// A question that the chosen method cannot be asked is left to the bounded ones.
bool is_left_to_bounded(const Task& task) {
    const bool taken = asks_for_plain_run(task) || (task.smt_method == "flow" && flows::suits(task.question));
    return takes_model(task) && (!taken || is_chosen(task, "bounded"));
}

}  // namespace

std::unique_ptr<portfolio::Attempt> flow(const Task& task) {
    if (!is_chosen(task, "flow") || !flows::suits(task.question)) return nullptr;
    // The native engine is far better at `leads to`, where it is sure to end.
    const bool has_lead_in = !task.question.subqueries.front().origins.empty();
    if (has_lead_in && task.native_too && is_decidable(task.model, task.question)) return nullptr;
    return std::make_unique<Search>(task, [task](Session& session) {
        return flows::search(session, task.model, task.question, task.known != nullptr);
    });
}

std::unique_ptr<portfolio::Attempt> chc(const Task& task) {
    if (!is_chosen(task, "chc") || !asks_for_plain_run(task)) return nullptr;
    return std::make_unique<Search>(task, [task](Session& session) {
        const Model& model = task.model;
        if ((model.states.size() + model.variables.size()) * model.rules.size() > limits::horn_arguments)
            return Finding{.reason = "the model is too large for Horn clauses", .applies = false};
        const Subquery& subquery = task.question.subqueries.front();
        Finding finding = search_for_invariant(session, task.model, subquery);
        return finding.unreachable ? finding : unroll(session, task.model, subquery, SIZE_MAX);
    });
}

std::unique_ptr<portfolio::Attempt> symbolic(const Task& task) {
    if (!is_chosen(task, "symbolic") || !asks_for_plain_run(task)) return nullptr;
    return std::make_unique<Search>(task, [task](Session& session) {
        return search_symbolic_graph(session, task.model, task.question.subqueries.front());
    });
}

std::unique_ptr<portfolio::Attempt> unrolling(const Task& task) {
    if (!is_left_to_bounded(task) || !task.question.is_plain()) return nullptr;
    const bool limited = asks_for_plain_run(task) && task.most_agents;
    const SetPtr sizes = limited ? size_in(task.model, {0, *task.most_agents}) : constant_set(true);
    const Subquery subquery = narrowed(task.question, sizes, constant_set(true)).subqueries.front();
    return std::make_unique<Search>(task, [&model = task.model, subquery](Session& session) {
        return unroll(session, model, subquery, 2 * model.states.size() + 2);
    });
}

// On sets with closures the native engine goes through the sizes far faster.
std::unique_ptr<portfolio::Attempt> enumeration(const Task& task) {
    const bool is_needed = task.question.is_plain() || task.known != nullptr || !task.native_too;
    if (!is_left_to_bounded(task) || !is_needed || !can_be_enumerated(task.model, task.question) ||
        task.question.goal == Goal::maximum || task.question.goal == Goal::description)
        return nullptr;
    return std::make_unique<Enumeration>(task);
}

std::unique_ptr<portfolio::Attempt> bisection(const Task& task) {
    if (!takes_model(task) || task.question.goal != Goal::maximum) return nullptr;
    return task.question.subqueries.front().is_plain() || !task.native_too ? std::make_unique<Bisection>(task)
                                                                           : nullptr;
}

Exploration explore(const Model& model, const Question& question, Count most_agents, const Budget& budget) {
    if (is_too_large(model) || !can_be_enumerated(model, question)) return {};
    Enumeration attempt({.model = model, .question = question, .most_agents = most_agents});
    try {
        attempt.run(budget);
    } catch (const LimitReached&) {
        return attempt.facts.explored;
    }
    const Exploration& explored = attempt.facts.explored;
    return question.goal == Goal::emptiness && !explored.sizes.empty() ? explored
                                                                       : Exploration{most_agents, explored.sizes};
}

std::size_t z3_memory() { return Z3_get_estimated_alloc_size(); }
std::string z3_version() { return Z3_get_full_version(); }

}  // namespace recount::smt
