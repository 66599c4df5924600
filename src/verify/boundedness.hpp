#pragma once

// A claim of probability 1 rests on the bottom components of a finite Markov chain. Where agents arrive or counters
// rise, it must first be shown that each start reaches only finitely many configurations.

#include "model/question.hpp"
#include "portfolio/scheduler.hpp"
#include "support/budget.hpp"
#include "verify/settings.hpp"

namespace recount::verify {

/// The question that the methods get for a query. It is the query's own, with the reason for boundedness if it needs
/// one. If none is found, it is a weaker question, which has only the runs that refute the query whatever the rates
/// are.
class PosedQuestion {
public:
    /// Throws LimitReached if the query needs boundedness, and has no weaker question.
    PosedQuestion(const Model& model, const Query& query, Question own, const Settings& settings, const Budget& budget);

    [[nodiscard]] const Question& question() const { return question_; }

    /// Takes back what the answers to a weaker question do not say about the query. Throws LimitReached if that is the
    /// verdict, or if there is none; `why_open` gives the methods' reason for that.
    void relate_to_query(portfolio::Outcome& outcome, const std::function<std::string()>& why_open) const;

private:
    [[nodiscard]] std::string reason_of_rates() const;

    const Model& model_;
    const Query& query_;
    Question question_;
    bool is_weaker_ = false;
    std::string limit_;  ///< What has ended the search for boundedness early, if anything has.
};

}  // namespace recount::verify
