#include "encodings/session.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "encodings/terms.hpp"
#include "model/printing.hpp"

namespace recount::smt {

Session::Session(const Budget& budget, Transcript* transcript, Watch watch) : budget_(budget), transcript_(transcript) {
    if (watch == Watch::by_thread) watcher_ = std::thread([this] { this->watch(); });
}

Session::~Session() {
    {
        const std::scoped_lock lock(mutex_);
        closed_ = true;
    }
    closing_.notify_one();
    if (watcher_.joinable()) watcher_.join();
}

// Z3 is interrupted only inside the calls that expect it: elsewhere, version 4.8.12 throws its own exceptions. An
// interruption that comes just before a check starts is lost, so it is repeated. Z3's tables double in one step, so
// there must be room for that.
void Session::watch() {
    std::unique_lock lock(mutex_);
    while (!closing_.wait_for(lock, std::chrono::milliseconds(10), [&] { return closed_; })) {
        if (checking_ == nullptr && !taking_in_) continue;
        if (!interruption_) interruption_ = budget_.spent(Z3_get_estimated_alloc_size() / 2);
        if (interruption_) taking_in_ ? Z3_interrupt(context_) : Z3_solver_interrupt(context_, checking_);
    }
}

void Session::set_work(Z3_solver checking, bool taking_in) {
    const std::scoped_lock lock(mutex_);
    checking_ = checking;
    taking_in_ = taking_in;
}

void Session::take_in(const std::function<void()>& call) {
    poll();
    set_work(nullptr, true);
    call();
    set_work(nullptr, false);
    context_.check_error();
    poll();
}

void Session::add(z3::solver& solver, const z3::expr& formula) {
    take_in([&] { Z3_solver_assert(context_, solver, formula); });
}

void Session::push(z3::solver& solver) {
    take_in([&] { Z3_solver_push(context_, solver); });
}

void Session::poll() {
    budget_.poll();
    const std::scoped_lock lock(mutex_);
    if (interruption_) throw LimitReached(*interruption_);
}

z3::solver Session::new_solver() {
    z3::solver solver(context_, z3::solver::simple());
    solver.set("ctrl_c", false);
    return solver;
}

bool Session::satisfiable(z3::solver& solver) { return satisfiable(solver, z3::expr_vector(context_)); }

bool Session::satisfiable(z3::solver& solver, const z3::expr_vector& assumptions) {
    const z3::array<Z3_ast> list(assumptions);
    poll();
    set_work(solver, false);
    const Z3_lbool result = Z3_solver_check_assumptions(context_, solver, list.size(), list.ptr());
    set_work(nullptr, false);
    context_.check_error();
    // An interrupted Z3 may have dropped an assertion, so nothing that it says after that counts.
    poll();
    if (result == Z3_L_UNDEF) throw LimitReached("Z3 gave up: " + solver.reason_unknown());
    return result == Z3_L_TRUE;
}

std::optional<z3::model> Session::solve(z3::solver& solver, const z3::expr& extra) {
    push(solver);
    add(solver, extra);
    std::optional<z3::model> model;
    if (satisfiable(solver)) model.emplace(solver.get_model());
    solver.pop();
    return model;
}

z3::model Session::least_model(z3::solver& solver, const z3::expr& term, z3::model found) {
    Count low = 0;
    Count high = 0;
    if (!found.eval(term, true).is_numeral_i64(high)) high = unbounded;
    // The first model is often the least already, so the first question is just that.
    for (Count bound = high - 1; low < high; bound = low + (high - low) / 2) {
        if (const auto smaller = solve(solver, term <= context().int_val(bound))) {
            found = *smaller;
            high = count_of(found, term);
        } else {
            low = bound + 1;
        }
    }
    return found;
}

z3::solver& Session::prover() {
    if (!prover_) prover_.emplace(new_solver());
    return *prover_;
}

void Session::prove(const std::string& claim, const z3::expr& counterexample) {
    judge(claim, counterexample, solve(prover(), counterexample));
}

// The usual solver only guesses at instances. This one decides linear arithmetic with quantifiers.
void Session::prove_quantified(const std::string& claim, const z3::expr& counterexample) {
    z3::solver solver = (z3::tactic(context_, "simplify") & z3::tactic(context_, "qsat")).mk_solver();
    solver.set("ctrl_c", false);
    add(solver, all(prover().assertions()) && counterexample);
    judge(claim, counterexample, satisfiable(solver) ? std::optional(solver.get_model()) : std::nullopt);
}

void Session::judge(const std::string& claim, const z3::expr& counterexample, const std::optional<z3::model>& model) {
    record(claim, counterexample);
    if (!model) return;
    std::string values;
    for (const z3::expr& constant : constants_of(all(prover().assertions()) && counterexample)) {
        const std::string value = model->eval(constant, true).to_string();
        if (value != "0") values += fmt::format(" {}={}", constant.to_string(), value);
    }
    throw Refuted(fmt::format("Z3 refutes that {}{}{}", claim, values.empty() ? "" : ", with", values));
}

// If the job throws, the session is not used again, but its transcript may be.
void Session::assuming(const z3::expr& premise, const std::function<void()>& job) {
    push(prover());
    add(prover(), premise);
    const std::vector<std::string> declared = open_scope(premise);
    try {
        job();
    } catch (...) {
        close_scope(declared);
        throw;
    }
    close_scope(declared);
    prover().pop();
}

std::vector<std::string> Session::open_scope(const z3::expr& formula) {
    std::vector<std::string> declared;
    if (!writes()) return declared;
    budget_.poll();
    std::string commands = "(push 1)\n";
    for (const z3::expr& constant : constants_of(formula)) {
        if (!declared_.insert(constant.to_string()).second) continue;
        declared.push_back(constant.to_string());
        commands += fmt::format("(declare-const {} {})\n", declared.back(), constant.get_sort().name().str());
    }
    transcript_->add(fmt::format("{}(assert {})\n", commands, formula.to_string()));
    return declared;
}

void Session::close_scope(const std::vector<std::string>& declared) {
    for (const std::string& name : declared) declared_.erase(name);
    if (writes()) transcript_->add("(pop 1)\n\n");
}

void Session::record(const std::string& claim, const z3::expr& counterexample) {
    if (transcript_ != nullptr) transcript_->count_obligation();
    if (!writes()) return;
    transcript_->comment("Claim: " + claim);
    const std::vector<std::string> declared = open_scope(counterexample);
    transcript_->add("(check-sat)\n");
    close_scope(declared);
}

void Session::comment(const std::string& text) {
    if (writes()) transcript_->comment(text);
}

void Session::explain_names(const Model& model) {
    if (!writes()) return;
    for (const std::string& line : legend(model)) comment(line);
    transcript_->add("\n");
}

z3::expr_vector constants_of(const z3::expr& formula) {
    z3::expr_vector constants(formula.ctx());
    std::unordered_set<unsigned> seen;
    for (std::vector<z3::expr> open{formula}; !open.empty();) {
        const z3::expr term = open.back();
        open.pop_back();
        if (!seen.insert(term.id()).second) continue;
        if (term.is_quantifier()) open.push_back(term.body());
        if (!term.is_app()) continue;
        if (term.is_const() && term.decl().decl_kind() == Z3_OP_UNINTERPRETED) constants.push_back(term);
        for (unsigned i = term.num_args(); i-- > 0;) open.push_back(term.arg(i));
    }
    return constants;
}

std::vector<std::string> legend(const Model& model) {
    std::vector<std::string> lines;
    for (const StateId state : model.states.ids()) {
        lines.push_back(fmt::format("x{} {} {}", std::size_t{state},
                                    model.is_counter(state) ? "is the value of" : "counts the agents in",
                                    spell(model, state)));
    }
    for (const VariableId variable : model.variable_names.ids()) {
        const Domain& domain = model.domain(variable);
        std::string meaning = domain.is_numeric() && domain.least != 0 ? fmt::format(" less {}", domain.least) : "";
        for (const ValueId value : domain.names.ids()) {
            meaning +=
                fmt::format("{} {} for {}", value == 0 ? ':' : ',', std::size_t{value}, spell(model, variable, value));
        }
        lines.push_back(
            fmt::format("xv{} is the value of {}{}", std::size_t{variable}, spell(model, variable), meaning));
    }
    return lines;
}

}  // namespace recount::smt
