#pragma once

#include "verify/decide.hpp"

namespace recount::testing {

/// The native engine, or only some of its methods, on one question.
class Solver {
public:
    Solver(const Model& model, const Question& question, std::vector<std::string> methods = {},
           std::optional<double> patience = {})
        : model_(model),
          question_(question),
          settings_{.engine = verify::Engine::native, .with_only = std::move(methods), .patience = patience} {}

    /// Throws LimitReached if there is no answer.
    Answer solve(const Budget& budget);
    [[nodiscard]] AnswerEvidence certify(const Budget& budget) const;

    portfolio::Lane lane;

private:
    const Model& model_;
    const Question& question_;
    verify::Settings settings_;
};

/// Z3 alone, by one of the choices of --smt-method. It has also followed the run that it gives.
portfolio::Lane z3_alone(const Model& model, const Question& question, verify::Settings settings, const Budget& budget);

/// The result of `eval`, to be made a certificate.
CheckResult evaluated(const SetPtr& set, SetDescription description);

/// Has the checker judge all that recount would print of an answer. Returns the claims that it has left out.
Claims run_checker(const Model& model, const Query& query, const Answer& answer, const AnswerEvidence& evidence,
                   const Budget& budget, const Boundedness* boundedness = nullptr);

}  // namespace recount::testing
