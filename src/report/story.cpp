#include "report/story.hpp"

#include <fmt/format.h>

#include <set>

#include "model/analysis/membership.hpp"
#include "model/counters.hpp"
#include "support/text.hpp"

namespace recount::report {
namespace {

constexpr Count most_lanes = 12;

/// Gives the agents identities, and follows each through a valid run.
class Cast {
public:
    Cast(const Model& model, const Configuration& start) {
        for (const Bound& bound : cube_of(start).bounds) {
            for (Count i = 0; i < bound.range.low && !model.is_counter(bound.state); ++i)
                agents_.push_back({bound.state});
        }
    }

    [[nodiscard]] std::vector<Part> everybody() const {
        std::vector<Part> parts;
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            if (agents_[i].state) parts.push_back({Part::Role::present, i, agents_[i].state, agents_[i].state});
        }
        return parts;
    }

    std::vector<Part> fire(const Rule& rule, const std::vector<Move>& receivers) {
        std::vector<Part> parts;
        const auto cast = [&](const std::vector<Move>& moves, Part::Role role) {
            for (const auto& [from, to, count] : moves) {
                for (Count i = 0; i < count; ++i) {
                    if (!from) agents_.emplace_back();
                    parts.push_back(
                        {role, from ? pick({{*from}}, parts, std::greater()).value() : agents_.size() - 1, from, to});
                }
            }
        };
        cast(rule.movers(), Part::Role::mover);
        cast(receivers, Part::Role::receiver);
        for (const SetPtr& condition : conjuncts(rule.guard)) {
            if (const auto* sum = condition->as<Sum>()) add_seen(*sum, parts);
        }
        ++clock_;
        for (const Part& part : parts) {
            if (part.role != Part::Role::seen) agents_[part.agent] = {part.to, clock_};
        }
        return parts;
    }

private:
    struct Agent {
        std::optional<StateId> state;  ///< None once it has left.
        std::size_t last_moved = 0;
    };

    /// An agent in one of `states` that is not yet in `parts`. `before` ranks them by the time of their last move.
    template <class Order>
    [[nodiscard]] std::optional<std::size_t> pick(const Weights& states, const std::vector<Part>& parts,
                                                  Order before) const {
        std::optional<std::size_t> best;
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            const bool fits = agents_[i].state &&
                              std::ranges::binary_search(states, *agents_[i].state, {}, &Term::state) &&
                              std::ranges::count(parts, i, &Part::agent) == 0;
            if (fits && (!best || before(agents_[i].last_moved, agents_[*best].last_moved))) best = i;
        }
        return best;
    }

    /// Adds agents in the role `seen` until the agents in `parts`, other than movers, meet the lower bound of `sum`.
    void add_seen(const Sum& sum, std::vector<Part>& parts) const {
        const auto weight = [&](StateId state) {
            const auto term = std::ranges::find(sum.terms, state, &Term::state);
            return term == sum.terms.end() ? 0 : term->coefficient;
        };
        Count missing = sum.range.low;
        for (const Part& part : parts)
            missing -= part.role == Part::Role::mover || missing <= 0 ? 0 : weight(*part.from);
        while (const auto agent = missing > 0 ? pick(sum.terms, parts, std::less()) : std::nullopt) {
            const StateId state = *agents_[*agent].state;
            parts.push_back({Part::Role::seen, *agent, state, state});
            missing -= weight(state);
        }
    }

    std::vector<Agent> agents_;
    std::size_t clock_ = 0;
};

/// The same witness with a separate step for each firing that changes the counts. The run has few agents, so such a
/// rule can fire only a few times in a row.
Witness firing_by_firing(const Model& model, const Witness& witness) {
    Witness result{{witness.run.start, {}, witness.run.end}, witness.subquery, witness.minimal, witness.lead_in};
    std::size_t done = 0;
    for (const Step& step : witness.run.steps) {
        const Count copies = model.rules[step.rule].as_written().effect().empty() ? 1 : step.times;
        result.run.steps.push_back({step.rule, step.times / copies, step.receivers});
        result.run.steps.insert(result.run.steps.end(), copies - 1, Step{step.rule});
        if (witness.lead_in && witness.lead_in->steps == ++done) result.lead_in->steps = result.run.steps.size();
    }
    return result;
}

SetPtr as_met(const SetPtr& guard, const Configuration& others) {
    const auto* junction = guard->as<Junction>();
    if (junction == nullptr) return guard;
    std::vector<SetPtr> parts;
    for (const SetPtr& operand : junction->operands) {
        if (!junction->intersection && contains(*operand, others)) return as_met(operand, others);
        parts.push_back(as_met(operand, others));
    }
    return junction->intersection ? all_of(std::move(parts)) : guard;
}

/// A guard that has its text, or that must hold for several firings, stays whole.
SetPtr guard_of_step(const Rule& rule, const Step& step, Configuration now) {
    if (!rule.guard || step.times > 1 || (rule.guard->written && !rule.guard->written->text.empty())) return rule.guard;
    for (const Move& move : rule.movers()) {
        if (move.from) now.agents[*move.from] -= move.count;
    }
    return as_met(rule.guard, now);
}

/// Records in `scene` how `now` differs from `shown`, and then sets `shown` to `now`.
Scene with_changes(const Model& model, Scene scene, Configuration& shown, const Configuration& now) {
    for (std::uint32_t i = 0; i < now.agents.size(); ++i) {
        if (now.agents[i] != shown.agents[i])
            (model.is_counter(StateId{i}) ? scene.counters : scene.counts).push_back({StateId{i}, now.agents[i]});
    }
    for (std::uint32_t i = 0; i < now.shared.size(); ++i) {
        if (now.shared[i] != shown.shared[i]) scene.values.push_back({VariableId{i}, now.shared[i]});
    }
    shown = now;
    return scene;
}

std::vector<Scene> scenes_of(const Model& model, const Witness& witness, std::optional<Cast> cast,
                             std::size_t most_steps) {
    using Kind = Scene::Kind;
    const std::vector<Step>& steps = witness.run.steps;
    const auto is_marked = [&](std::size_t number) { return witness.lead_in && witness.lead_in->steps == number; };
    const auto is_shown = [&](std::size_t number) {
        return number <= most_steps / 2 || number + most_steps / 2 > steps.size() || is_marked(number);
    };
    Configuration now = witness.run.start;
    Configuration shown = model.empty_configuration();
    const auto living = [&] {
        std::vector<bool> lanes(most_lanes);
        for (const Part& part : cast ? cast->everybody() : std::vector<Part>()) lanes[part.agent] = true;
        return lanes;
    };
    const auto standstill = [&](Kind kind, std::string label) {
        shown = model.empty_configuration();
        for (const StateId id : model.counter_ids())
            shown.agents[id] = model.counter(id).is_parameter ? -1 : model.counter(id).initial;
        return with_changes(model,
                            {.kind = kind,
                             .label = std::move(label),
                             .parts = cast ? cast->everybody() : std::vector<Part>(),
                             .lanes = living()},
                            shown, now);
    };
    std::vector<Scene> scenes{standstill(Kind::start, "start")};
    scenes.back().marked = is_marked(0);
    Count skipped = 0;
    for (std::size_t number = 1; number <= steps.size(); ++number) {
        const Step& step = steps[number - 1];
        Scene scene{
            Kind::step, std::to_string(number), {step.rule, step.times, written_receivers(model, step.receivers)}};
        if (cast) scene.parts = cast->fire(model.rules[step.rule].as_written(), scene.step.receivers);
        scene.lanes = living();
        scene.guard = guard_of_step(model.rules[step.rule].as_written(), step, now);
        apply(model, step, now);
        scene.marked = is_marked(number);
        skipped = is_shown(number) ? 0 : skipped + 1;
        if (skipped > 0 && !is_shown(number + 1)) continue;
        if (skipped > 0) scene = {Kind::gap, fmt::format("... {}; --json has them all", plural(skipped, "more step"))};
        scene.lanes.resize(most_lanes);
        scenes.push_back(with_changes(model, std::move(scene), shown, now));
    }
    if (!steps.empty()) scenes.push_back(standstill(Kind::end, "end"));
    return scenes;
}

}  // namespace

std::vector<StateId> Story::states() const {
    std::set<StateId> all;
    for (const Scene& scene : scenes) {
        for (const Term& term : scene.counts) all.insert(term.state);
    }
    return {all.begin(), all.end()};
}

Story story_of(const Model& model, const Witness& witness, std::size_t most_steps) {
    Count size = model.size_of(witness.run.start);
    for (const Step& step : witness.run.steps) {
        for (const Move& move : model.rules[step.rule].as_written().movers())
            size = capped_sum(size, move.from ? 0 : capped_product(move.count, step.times));
    }
    // Refuted evidence is shown too, and need not be a run.
    if (size > most_lanes || replay(model, witness.run)) return {0, scenes_of(model, witness, {}, most_steps)};
    return {static_cast<std::size_t>(size),
            scenes_of(model, firing_by_firing(model, witness), Cast(model, witness.run.start), most_steps)};
}

}  // namespace recount::report
