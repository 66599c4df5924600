#pragma once

#include "engine/methods/solver.hpp"
#include "verify/verify.hpp"

namespace recount::verify {

/// What each side made of a question by itself.
struct Contest {
    std::optional<Answer> native;
    std::string native_reason;  ///< Why it has no answer; and why Z3 has none, if it was asked too.
    smt::Decision smt;
    Transcript smt_obligations;
    double native_seconds = 0;
    double smt_seconds = 0;
};

/// Runs the sides that `settings` names. `native_budget`, a part of `budget`, must outlive the solver.
Contest hold_contest(const Model& model, const Question& question, engine::Solver& solver, Budget& native_budget,
                     const Settings& settings, const Budget& budget);

}  // namespace recount::verify
