#include "report/story.hpp"

#include <fmt/format.h>

#include <set>

#include "support/text.hpp"

namespace recount::report {
namespace {

constexpr Count most_lanes = 12;

/// Gives the agents identities, and follows each through a valid run.
class Cast {
public:
    explicit Cast(const Configuration& start) {
        for (const Bound& bound : cube_of(start).bounds) {
            for (Count i = 0; i < bound.range.low; ++i) agents_.push_back({bound.state});
        }
    }

    [[nodiscard]] std::vector<Part> everybody() const {
        std::vector<Part> parts;
        for (const Agent& agent : agents_) {
            parts.push_back({Part::Role::present, parts.size(), agent.state, agent.state});
        }
        return parts;
    }

    std::vector<Part> fire(const Rule& rule, const std::vector<Move>& receivers) {
        std::vector<Part> parts;
        const auto cast = [&](const std::vector<Move>& moves, Part::Role role) {
            for (const auto& [from, to, count] : moves) {
                for (Count i = 0; i < count; ++i)
                    parts.push_back({role, pick({{from}}, parts, std::greater()).value(), from, to});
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
        StateId state{};
        std::size_t last_moved = 0;
    };

    /// An agent in one of `states` that is not yet in `parts`. `before` ranks them by the time of their last move.
    template <class Order>
    [[nodiscard]] std::optional<std::size_t> pick(const Weights& states, const std::vector<Part>& parts,
                                                  Order before) const {
        std::optional<std::size_t> best;
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            const bool fits = std::ranges::binary_search(states, agents_[i].state, {}, &Term::state) &&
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
            missing -= part.role == Part::Role::mover || missing <= 0 ? 0 : weight(part.from);
        while (const auto agent = missing > 0 ? pick(sum.terms, parts, std::less()) : std::nullopt) {
            const StateId state = agents_[*agent].state;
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
        const Count copies = model.rules[step.rule].effect().empty() ? 1 : step.times;
        result.run.steps.push_back({step.rule, step.times / copies, step.receivers});
        result.run.steps.insert(result.run.steps.end(), copies - 1, Step{step.rule});
        if (witness.lead_in && witness.lead_in->steps == ++done) result.lead_in->steps = result.run.steps.size();
    }
    return result;
}

/// Records in `scene` how `now` differs from `shown`, and then sets `shown` to `now`.
Scene with_changes(Scene scene, Configuration& shown, const Configuration& now) {
    for (std::uint32_t i = 0; i < now.agents.size(); ++i) {
        if (now.agents[i] != shown.agents[i]) scene.counts.push_back({StateId{i}, now.agents[i]});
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
    const auto standstill = [&](Kind kind, std::string label) {
        shown = model.empty_configuration();
        return with_changes({kind, std::move(label), {}, cast ? cast->everybody() : std::vector<Part>()}, shown, now);
    };
    std::vector<Scene> scenes{standstill(Kind::start, "start")};
    scenes.back().marked = is_marked(0);
    Count skipped = 0;
    for (std::size_t number = 1; number <= steps.size(); ++number) {
        const Step& step = steps[number - 1];
        Scene scene{Kind::step, std::to_string(number), step};
        if (cast) scene.parts = cast->fire(model.rules[step.rule], step.receivers);
        apply(model, step, now);
        scene.marked = is_marked(number);
        skipped = is_shown(number) ? 0 : skipped + 1;
        if (skipped > 0 && !is_shown(number + 1)) continue;
        if (skipped > 0) scene = {Kind::gap, fmt::format("... {}; --json has them all", plural(skipped, "more step"))};
        scenes.push_back(with_changes(std::move(scene), shown, now));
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
    const Count size = witness.run.start.size();
    // Refuted evidence is shown too, and need not be a run.
    if (size > most_lanes || replay(model, witness.run)) return {0, scenes_of(model, witness, {}, most_steps)};
    return {static_cast<std::size_t>(size),
            scenes_of(model, firing_by_firing(model, witness), Cast(witness.run.start), most_steps)};
}

}  // namespace recount::report
