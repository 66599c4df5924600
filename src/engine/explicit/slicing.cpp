#include "engine/explicit/slicing.hpp"

#include "engine/explicit/clauses.hpp"

namespace recount::engine {
namespace {

class Slicer {
public:
    explicit Slicer(Walker& walker)
        : walker_(walker),
          wanted_(walker.model().states.size()),
          counted_(wanted_.size()),
          tested_(walker.model().variables.size()) {}

    [[nodiscard]] const std::vector<Count>& wanted() const { return wanted_; }

    /// Marks as wanted the agents and values that put the walker in the set. Of a union, the first true part will do.
    void require(const SetPtr& set) {
        if (!set) return;
        std::vector<Clause>& clauses = clauses_[set];
        if (clauses.empty()) clauses = clauses_of(walker_.model(), set, walker_.budget());
        walker_.budget().spend(10 + 2 * clauses.size());
        std::vector<bool> holding;
        const auto holds = [&](std::size_t part) -> bool { return holding[part]; };
        for (const Clause& clause : clauses) {
            holding.push_back(clause.kind == Clause::Kind::all   ? std::ranges::all_of(clause.parts, holds)
                              : clause.kind == Clause::Kind::any ? std::ranges::any_of(clause.parts, holds)
                                                                 : shortfall(clause, walker_) == 0);
        }
        std::vector<bool> needed(clauses.size());
        needed.back() = true;
        for (std::size_t i = clauses.size(); i-- > 0;) {
            if (!needed[i] || !holding[i]) continue;
            for (const std::size_t part : clauses[i].parts) {
                if (!holding[part]) continue;
                needed[part] = true;
                if (clauses[i].kind == Clause::Kind::any) break;
            }
            require_atom(clauses[i]);
        }
    }

    /// The walker is before the step. Returns what is kept of it.
    std::optional<Step> before(const Step& step) {
        const Rule& rule = walker_.model().rules[step.rule];
        const Weights effect = rule.effect();
        walker_.budget().spend(30 + 4 * step.receivers.size());
        if (!matters(step, effect)) return std::nullopt;
        for (const Write write : rule.writes) tested_[write.variable] = false;
        Step kept{step.rule, 1, {}};
        for (const auto [state, change] : effect) {
            if (counted_[state] && step.times != omega) kept.times = step.times;
            if (change > 0)
                kept.times = std::max(kept.times, divided_up(wanted_[state] - walker_.count(state), change));
        }
        kept.times = std::min(kept.times, step.times);
        const std::size_t mark = walker_.mark();
        walker_.depart(rule);
        if (kept.times > 1) require(rule.guard);
        for (const auto [state, change] : effect) want(state, -change, kept.times - 1);
        for (const Move& mover : rule.movers()) want(mover.to, -mover.count);
        walker_.back_to(mark);
        walker_.depart(rule, step.receivers);
        for (Move heard : step.receivers) {
            if (!is_counted(heard)) heard.count = std::clamp<Count>(lacking(heard.to), 0, heard.count);
            want(heard.to, -heard.count);
            if (heard.count > 0) kept.receivers.push_back(heard);
        }
        for (const Move& heard : kept.receivers) want(heard.from, heard.count);
        walker_.back_to(mark);
        walker_.depart(rule);
        require(rule.guard);
        for (const Move& mover : rule.movers()) want(mover.from, mover.count);
        return kept;
    }

private:
    [[nodiscard]] Count lacking(std::optional<StateId> state) const {
        return state ? wanted_[*state] - walker_.count(state) : 0;
    }

    void want(std::optional<StateId> state, Count agents, Count times = 1) {
        if (!state) return;
        const Count change = std::min(omega, capped_product(std::abs(agents), times));
        wanted_[*state] = std::clamp<Count>(wanted_[*state] + (agents < 0 ? -change : change), 0, omega);
    }

    [[nodiscard]] bool is_counted(const Move& heard) const {
        return heard.count != omega && (counted_[*heard.from] || (heard.to && counted_[*heard.to]));
    }

    [[nodiscard]] bool matters(const Step& step, const Weights& effect) const {
        const auto lacks = [&](std::optional<StateId> state) { return lacking(state) > 0; };
        const auto by_movers = [&](Term term) {
            return lacks(term.state) ||
                   (counted_[term.state] && step.times != omega && walker_.count(term.state) != omega);
        };
        const auto by_receivers = [&](const Move& heard) {
            return lacks(heard.to) || is_counted(heard) ||
                   (heard.count == omega && counted_[*heard.from] &&
                    walker_.forces(walker_.model().rules[step.rule], *heard.from));
        };
        const auto by_write = [&](Write write) {
            return tested_[write.variable] && walker_.now().shared[write.variable] != write.value;
        };
        return std::ranges::any_of(effect, by_movers) || std::ranges::any_of(step.receivers, by_receivers) ||
               std::ranges::any_of(walker_.model().rules[step.rule].writes, by_write);
    }

    void require_atom(const Clause& clause) {
        walker_.budget().spend(clause.terms.size() / 2);
        if (clause.kind == Clause::Kind::at_least) return require_agents(clause);
        const SetExpr* atom = clause.atom.set.get();
        if (atom != nullptr && atom->as<Not>() != nullptr) atom = atom->as<Not>()->operand.get();
        if (atom != nullptr && atom->as<ValueIn>() != nullptr) {
            tested_[atom->as<ValueIn>()->variable] = true;
        } else {
            for (const Term& term : atom != nullptr ? atom->as<Linear>()->terms : clause.terms)
                counted_[term.state] = true;
        }
    }

    /// Agents that are wanted anyway come first.
    void require_agents(const Clause& bound) {
        Count missing = bound.bound;
        for (const auto [state, weight] : bound.terms) {
            missing -=
                std::min(missing, capped_product(weight, std::clamp<Count>(walker_.count(state), 0, wanted_[state])));
        }
        for (const auto [state, weight] : bound.terms) {
            const Count more = std::clamp<Count>(walker_.count(state) - wanted_[state], 0, divided_up(missing, weight));
            want(state, more);
            missing -= std::min(missing, capped_product(weight, more));
        }
    }

    Walker& walker_;
    std::vector<Count> wanted_;
    std::vector<bool> counted_;
    std::vector<bool> tested_;
    std::unordered_map<SetPtr, std::vector<Clause>> clauses_;
};

}  // namespace

std::optional<Run> sliced_run(Walker& walker, const Configuration& start, const std::vector<Step>& steps,
                              const SetPtr& target, const Budget& allowance) {
    walker.go_to(start);
    std::vector<std::size_t> marks;
    for (const Step& step : steps) {
        marks.push_back(walker.mark());
        walker.take(step);
    }
    Slicer slicer(walker);
    slicer.require(target);
    Run part{start, {}, {}};
    for (std::size_t i = steps.size(); i-- > 0;) {
        if (!allowance.lasts()) return std::nullopt;
        walker.back_to(marks[i]);
        if (std::optional<Step> kept = slicer.before(steps[i])) part.steps.push_back(std::move(*kept));
    }
    std::ranges::reverse(part.steps);
    part.start.agents = slicer.wanted();
    return part;
}

}  // namespace recount::engine
