#pragma once

#include <z3++.h>

#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <thread>

#include "model/model.hpp"
#include "support/budget.hpp"
#include "support/transcript.hpp"

namespace recount::smt {

/// A Z3 context whose checks are interrupted when its budget is spent. It belongs to one thread.
class Session {
public:
    /// Who interrupts Z3. A child process may start no thread, and is killed instead.
    enum class Watch : std::uint8_t { by_thread, none };

    Session(const Budget& budget, Transcript* transcript, Watch watch = Watch::by_thread);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    z3::context& context() { return context_; }
    [[nodiscard]] const Budget& budget() const { return budget_; }
    z3::solver new_solver();
    /// Throws LimitReached if the budget is spent, or was when Z3 was interrupted.
    void poll();

    /// Like `solver.add` and `solver.push`, which can take long on a large formula, but interrupted at a limit.
    void add(z3::solver& solver, const z3::expr& formula);
    void push(z3::solver& solver);

    /// Throws LimitReached if Z3 cannot tell: its "unknown" is never an answer.
    bool satisfiable(z3::solver& solver);
    bool satisfiable(z3::solver& solver, const z3::expr_vector& assumptions);
    /// A model of what `solver` holds and `extra`, which is not kept.
    std::optional<z3::model> solve(z3::solver& solver, const z3::expr& extra);
    /// A model of `solver` with the least value of `term`, which is never negative. `found` is some model of it.
    z3::model least_model(z3::solver& solver, const z3::expr& term, z3::model found);

    /// Shows `claim` by showing that `counterexample` has no model. Throws Refuted, with the model, if it has one.
    void prove(const std::string& claim, const z3::expr& counterexample);
    /// The same for a formula with quantifiers.
    void prove_quantified(const std::string& claim, const z3::expr& counterexample);
    /// Runs `job`, whose obligations are only about the models of `premise`. Z3 takes that in once for all of them.
    void assuming(const z3::expr& premise, const std::function<void()>& job);
    /// Adds an obligation that a solver of this session has just found to have no model.
    void record(const std::string& claim, const z3::expr& counterexample);
    void comment(const std::string& text);
    /// Says in the transcript which state and value each number stands for.
    void explain_names(const Model& model);

private:
    [[nodiscard]] bool writes() const { return transcript_ != nullptr && transcript_->has_text(); }
    void watch();
    void set_work(Z3_solver checking, bool taking_in);
    void take_in(const std::function<void()>& call);
    z3::solver& prover();
    void judge(const std::string& claim, const z3::expr& counterexample, const std::optional<z3::model>& model);
    /// Opens a scope of the transcript that asserts `formula`. Returns the constants that it had to declare.
    std::vector<std::string> open_scope(const z3::expr& formula);
    void close_scope(const std::vector<std::string>& declared);

    const Budget& budget_;
    Transcript* transcript_;
    z3::context context_;
    std::optional<z3::solver> prover_;
    std::set<std::string> declared_;
    std::mutex mutex_;
    std::condition_variable closing_;
    Z3_solver checking_ = nullptr;
    bool taking_in_ = false;
    bool closed_ = false;
    std::optional<std::string> interruption_;
    std::thread watcher_;
};

/// Runs `job` in a new session. An error inside Z3 leaves here as LimitReached.
template <class Job>
auto in_session(const Budget& budget, Transcript* transcript, const Job& job) {
    budget.poll();
    Session session(budget, transcript);
    try {
        return job(session);
    } catch (const z3::exception& error) {
        session.poll();
        throw LimitReached(std::string("Z3 gave up: ") + error.msg());
    }
}

/// The uninterpreted constants of a formula.
z3::expr_vector constants_of(const z3::expr& formula);

/// Which state and value each number in a formula stands for, a line each.
std::vector<std::string> legend(const Model& model);

}  // namespace recount::smt
