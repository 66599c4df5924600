// Runs as a fixed number of steps, each with a repeat count.

#include <fmt/format.h>

#include <map>

#include "encodings/decide/searches.hpp"
#include "encodings/steps.hpp"

namespace recount::smt {
namespace {

class Unrolling {
public:
    Unrolling(Session& session, const Model& model, const Subquery& subquery)
        : session_(session),
          model_(model),
          subquery_(subquery),
          solver_(session.new_solver()),
          points_{Terms(session, model, "x")} {
        session_.add(solver_, points_.front().valid(model) && points_.front().in(*subquery.source));
        if (subquery.within) session_.add(solver_, points_.front().in(*subquery.within));
    }

    void extend(const std::vector<RuleId>& rules) {
        session_.budget().poll();
        const std::string prefix = fmt::format("step{}_", points_.size());
        const AnyStep& step =
            steps_.emplace_back(model_, points_.back(), rules, prefix, Firings::many, subquery_.within);
        const Terms& next = points_.emplace_back(session_, model_, prefix + 'x');
        session_.add(solver_, step.possible && next.equals(step.after) && next.valid(model_));
    }

    std::optional<Run> run_to_target() {
        const z3::expr arrived = points_.back().in(*subquery_.target);
        const std::optional<z3::model> first = session_.solve(solver_, arrived);
        if (!first) return std::nullopt;
        session_.add(solver_, arrived);
        const z3::model model = session_.least_model(solver_, points_.front().size(model_), *first);
        Run run{points_.front().value(model), {}, points_.back().value(model)};
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            const bool changes = points_[i].value(model) != points_[i + 1].value(model);
            if (const std::optional<Step> step = steps_[i].value(model_, model); step && changes)
                append(run.steps, *step);
        }
        return run;
    }

    [[nodiscard]] z3::expr formula() const { return all(solver_.assertions()) && points_.back().in(*subquery_.target); }

private:
    Session& session_;
    const Model& model_;
    const Subquery& subquery_;
    z3::solver solver_;
    std::vector<Terms> points_;
    std::vector<AnyStep> steps_;
};

}  // namespace

Finding unroll(Session& session, const Model& model, const Subquery& subquery, std::size_t most_steps) {
    Unrolling unrolling(session, model, subquery);
    const std::vector<RuleId> rules = model.rule_ids();
    for (std::size_t steps = 0;; ++steps) {
        if (auto run = unrolling.run_to_target()) return {std::move(run)};
        if (!subquery.moves) {
            session.explain_names(model);
            session.record("the set in question is empty", unrolling.formula());
            return {{}, true};
        }
        if (steps == most_steps) return {{}, false, fmt::format("no run has {} steps or fewer", steps)};
        unrolling.extend(rules);
    }
}

std::optional<Run> realise(Session& session, const Model& model, const Subquery& subquery,
                           const std::vector<RuleId>& rules) {
    std::map<RuleId, std::vector<RuleId>> steps;
    for (const std::vector<RuleId>& step : rules_by_step(model, session.budget())) steps[step.front()] = step;
    Unrolling unrolling(session, model, subquery);
    for (const RuleId rule : rules) unrolling.extend(steps.at(rule));
    return unrolling.run_to_target();
}

}  // namespace recount::smt
