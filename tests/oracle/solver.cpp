#include "oracle/solver.hpp"

#include "encodings/confirm/answer_proof.hpp"
#include "verify/certificate.hpp"

namespace recount::testing {

Answer Solver::solve(const Budget& budget) {
    lane = verify::decide(model_, question_, settings_, budget).counted;
    if (!lane.result) throw LimitReached(lane.reason);
    return lane.result->answer;
}

AnswerEvidence Solver::certify(const Budget& budget) const {
    return with_plain_limits([&] { return lane.result->attempt->evidence(lane.result->answer, budget); });
}

portfolio::Lane z3_alone(const Model& model, const Question& question, verify::Settings settings,
                         const Budget& budget) {
    settings.engine = verify::Engine::smt;
    portfolio::Lane lane = verify::decide(model, question, settings, budget).timed;
    try {
        if (lane.result) smt::prove_run_and_goal(model, question, lane.result->answer.witness, Budget(), nullptr);
    } catch (const LimitReached&) {
        // The evidence for boundedness may be too large for Z3. The answer is then unproved, and must still be right.
    }
    return lane;
}

CheckResult evaluated(const SetPtr& set, SetDescription description) {
    return {
        .check = {.query = {QueryKind::finite, set}}, .verdict = Verdict::holds, .description = std::move(description)};
}

Claims run_checker(const Model& model, const Query& query, const Answer& answer, const AnswerEvidence& evidence,
                   const Budget& budget, const Boundedness* boundedness) {
    CheckResult result{{.query = query}};
    verify::record(answer, result);
    certificate::Certificate certificate = verify::certificate_of(model, result, evidence, {}, boundedness);
    return verify::run_checker(certificate, budget);
}

}  // namespace recount::testing
