// A step that fires many times is shown by its first firing and by one other, whose position is an unknown. So nothing
// is assumed of the guard along the way, and the cost does not depend on the count.

#include "encodings/confirm/run_proof.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "encodings/steps.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt {
namespace {

/// Follows a run in batches of steps. A batch ends by showing that its terms equal plain numbers, from which the next
/// one starts, so that no formula grows with the run.
class RunProver {
public:
    RunProver(Session& session, const Model& model, Terms start)
        : session_(session), model_(model), terms_(std::move(start)), conditions_(session.context()) {
        for (std::uint32_t id = 0; id < model.rules.size(); ++id) {
            session.budget().poll();
            const Rule& rule = model.rules[id];
            if (rule.is_reception()) receptions_[rule.letter].emplace(Move{rule.from, rule.to}, RuleId{id});
        }
    }

    void take(const Step& step, const SetPtr& region) {
        ++taken_;
        const Rule& rule = model_.rules[step.rule];
        std::vector<Use> uses{{step.rule, number(1)}};
        if (rule.signal == Signal::reliable) {
            for (const auto& [ends, id] : receptions_[rule.letter]) uses.push_back({id, number(0)});
        }
        const std::vector<Use> unheard = uses;
        for (const auto& [from, to, count] : step.receivers) {
            const auto reception = receptions_[rule.letter].find({from, to});
            if (reception == receptions_[rule.letter].end()) {
                throw Refuted(fmt::format("step {} of the run has a reception that the model lacks", taken_));
            }
            uses.push_back({reception->second, number(count)});
        }
        conditions_.push_back(fire(model_, terms_, uses, region));
        if (step.times > 1) repeat(unheard, step.times - 1, region);
        for (const Use& use : uses) {
            for (const Term changed : change_of(model_.rules[use.rule])) moved_.insert(changed.state);
        }
        if (taken_ % tuning::steps_per_obligation == 0) close_batch();
    }

    void show_inside(const std::string& claim, const SetExpr& set) {
        close_batch();
        session_.prove(claim, !terms_.in(set));
    }

    void show_end(const Terms& end) {
        close_batch();
        session_.prove("the run ends where it says", !terms_.equals(end));
    }

private:
    z3::expr number(Count value) { return session_.context().int_val(value); }

    void repeat(const std::vector<Use>& uses, Count more, const SetPtr& region) {
        const z3::expr done = session_.context().int_const(fmt::format("repeats{}", taken_ - proved_).c_str());
        const Weights change = change_of(model_.rules[uses.front().rule]);
        std::vector<z3::expr> ends;
        for (const auto [state, each] : change) {
            ends.push_back(terms_.agents[state] + scaled(each, number(more)));
            assign(terms_.agents[state], terms_.agents[state] + scaled(each, done));
        }
        conditions_.push_back(z3::implies(within(done, Interval{0, more - 1}), fire(model_, terms_, uses, region)));
        for (std::size_t i = 0; i < change.size(); ++i) assign(terms_.agents[change[i].state], ends[i]);
    }

    void close_batch() {
        if (proved_ == taken_) return;
        for (const StateId state : moved_) {
            const z3::expr value = terms_.agents[state].simplify();
            conditions_.push_back(terms_.agents[state] == value);
            assign(terms_.agents[state], value);
        }
        session_.prove(fmt::format("steps {} to {} of the run are possible", proved_ + 1, taken_), !all(conditions_));
        proved_ = taken_;
        moved_.clear();
        conditions_.resize(0);
    }

    Session& session_;
    const Model& model_;
    std::map<LetterId, std::map<Move, RuleId>> receptions_;
    Terms terms_;
    z3::expr_vector conditions_;
    std::set<StateId> moved_;
    std::size_t taken_ = 0;
    std::size_t proved_ = 0;
};

bool is_configuration(const Model& model, const Configuration& configuration) {
    bool fits = configuration.agents.size() == model.states.size() &&
                configuration.shared.size() == model.variables.size() &&
                std::ranges::all_of(configuration.agents, [](Count count) { return count >= 0; });
    for (std::uint32_t variable = 0; fits && variable < configuration.shared.size(); ++variable) {
        fits = configuration.shared[variable] < model.domain(VariableId{variable}).size;
    }
    return fits;
}

bool is_firing(const Model& model, const Step& step) {
    const auto known = [&](const Move& move) {
        return move.from && std::max(move.from, move.to) < model.states.size();
    };
    return step.rule < model.rules.size() && !model.rules[step.rule].is_reception() && step.times >= 1 &&
           (step.receivers.empty() || model.rules[step.rule].is_broadcast()) &&
           std::ranges::all_of(step.receivers, known);
}

}  // namespace

void check_shape(const Model& model, const Subquery& subquery, const Witness& witness) {
    const Run& run = witness.run;
    if (!is_configuration(model, run.start) || !is_configuration(model, run.end)) {
        throw Refuted("an end of the run is not a configuration of the model");
    }
    for (std::size_t i = 0; i < run.steps.size(); ++i) {
        if (!is_firing(model, run.steps[i]))
            throw Refuted(fmt::format("step {} of the run is no firing of a rule", i + 1));
    }
    const std::size_t lead = witness.lead_in ? witness.lead_in->steps : 0;
    if (lead > run.steps.size() || (witness.lead_in && witness.lead_in->origin >= subquery.origins.size())) {
        throw Refuted("the lead-in does not fit the run");
    }
    if (!subquery.moves && lead < run.steps.size())
        throw Refuted("the witness should be one configuration, and is a run");
}

void prove_run(Session& session, const Model& model, const Subquery& subquery, const Witness& witness) {
    check_shape(model, subquery, witness);
    RunProver prover(session, model, Terms(session, witness.run.start));
    auto step = witness.run.steps.begin();
    if (const auto& lead_in = witness.lead_in) {
        prover.show_inside("the lead-in starts in its origin", *subquery.origins[lead_in->origin]);
        for (std::size_t i = 0; i < lead_in->steps; ++i) prover.take(*step++, {});
    }
    prover.show_inside("the run starts in its source",
                       *(subquery.within ? all_of({subquery.source, subquery.within}) : subquery.source));
    while (step != witness.run.steps.end()) prover.take(*step++, subquery.within);
    prover.show_end(Terms(session, witness.run.end));
    prover.show_inside("the run ends in its target", *subquery.target);
}

// The stem is taken with the supply for any number of rounds, and the loop with any numbers of rounds before and after.
void prove_lasso(Session& session, const Model& model, const SetExpr& source, const Lasso& lasso, const Weights& sum) {
    const auto is_step = [&](const Step& step) { return is_firing(model, step); };
    if (!is_configuration(model, lasso.start) || lasso.supply.size() != model.states.size() || source.has_closure ||
        !std::ranges::all_of(lasso.stem, is_step) || !std::ranges::all_of(lasso.loop, is_step)) {
        throw Refuted("the lasso does not fit the model");
    }
    Configuration first = lasso.start;
    for (const Step& step : lasso.stem) apply(model, step, first);
    Configuration second = first;
    for (const Step& step : lasso.loop) apply(model, step, second);
    const z3::expr rounds = session.context().int_const("rounds");
    const z3::expr done = session.context().int_const("done");
    const auto after = [&](const Configuration& base, const z3::expr& loops) {
        Terms terms(session, base);
        for (const StateId state : model.states.ids()) {
            assign(terms.agents[state], terms.agents[state] + scaled(lasso.supply[state], rounds) +
                                            scaled(second.agents[state] - first.agents[state], loops));
        }
        return terms;
    };
    const auto follow = [&](const Terms& start, const std::vector<Step>& steps, const Terms& end) {
        RunProver prover(session, model, start);
        for (const Step& step : steps) prover.take(step, {});
        prover.show_end(end);
    };
    const z3::expr none = session.context().int_val(0);
    session.assuming(0 <= done && done < rounds, [&] {
        const Terms start = after(lasso.start, none);
        session.prove("the lasso starts in its source", !(start.valid(model) && start.in(source)));
        follow(start, lasso.stem, after(first, none));
        follow(after(first, done), lasso.loop, after(first, done + 1));
        session.prove("the sum grows with the rounds", after(first, rounds).sum(sum) < rounds);
    });
}

}  // namespace recount::smt
