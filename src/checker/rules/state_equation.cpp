#include "checker/rules/state_equation.hpp"

#include "checker/rules/layers.hpp"
#include "checker/rules/segments.hpp"
#include "checker/rules/traps.hpp"

namespace recount::checker {
namespace {

/// Shows that no run from the start gets more agents into the listening states, by the state equation alone.
void check_listeners(Context& context, Id start, const HearingBound& bound) {
    const Model& model = context.system.model;
    require(bound.letter < model.letters.size() && 0 <= bound.most && bound.most < unbounded,
            "a bound on listeners is out of range");
    std::vector<Term> terms;
    for (const StateId state : bound.listeners) {
        require(state < model.states.size() && (terms.empty() || terms.back().state < state),
                "the listeners of a bound are out of order or range");
        terms.push_back({state});
    }
    const RunFacts none;
    FormulaBuilder builder(context.poll);
    Segments segments(context.system, builder, none, context.poll);
    const Point point = segments.new_point();
    builder.assume(segments.start().configuration.lies_in({start}));
    builder.assume(builder.at_least(point.configuration.sum(terms), Wide{bound.most} + 1));
    context.refute(builder.finish());
}

RunFacts checked_facts(Context& context, Id start, const StateEquationProof& proof) {
    RunFacts facts{{}, proof.hearing_bounds};
    for (const Trap& trap : proof.traps) facts.traps.push_back({&trap, check_trap(context.system, trap, context.poll)});
    for (const HearingBound& bound : proof.hearing_bounds) check_listeners(context, start, bound);
    return facts;
}

/// The points of one run from the start, and what the formula says of them.
class UnknownRun {
public:
    UnknownRun(const System& system, FormulaBuilder& builder, Segments& segments, std::optional<Id> via)
        : system_(system), builder_(builder), segments_(segments), points_{segments.start(), segments.new_point()} {
        builder_.assume(segments_.segment(start(), end()));
        points_.push_back(via ? new_inner_point() : start());
        if (via) builder_.assume(waypoint().configuration.lies_in({*via}));
    }

    [[nodiscard]] const Point& end() const { return points_[1]; }

    void add_threshold(Id threshold) {
        require(!system_.traits(threshold).has_closure, "a threshold has a post* or pre*");
        const Point before = new_inner_point();
        const Point after = new_inner_point();
        builder_.assume(segments_.single_step(before, after));
        const Condition starts_inside = start().configuration.lies_in({threshold});
        const Condition ends_outside = end().configuration.lies_in({threshold, false});
        const Condition is_outside_before = before.configuration.lies_in({threshold, false});
        const Condition is_inside_after = after.configuration.lies_in({threshold});
        builder_.assume(
            builder_.any({starts_inside, ends_outside, builder_.all({is_outside_before, is_inside_after})}));
        points_.insert(points_.end(), {before, after});
    }

    void order(PointPair pair) {
        require(std::max(pair.first, pair.second) < points_.size(), "a point is out of range");
        for (const auto& [first, second] : {pair, PointPair{pair.second, pair.first}}) {
            const Condition other_way = comes_before(points_[second], points_[first]);
            builder_.assume(builder_.any({other_way, segments_.segment(points_[first], points_[second])}));
        }
    }

    /// The run stays in the set from its waypoint on.
    void confine(Id within) {
        for (const Point& point : points_) {
            const Condition is_earlier = comes_before(point, waypoint());
            builder_.assume(builder_.any({is_earlier, point.configuration.lies_in({within})}));
        }
    }

private:
    [[nodiscard]] const Point& start() const { return points_[0]; }
    [[nodiscard]] const Point& waypoint() const { return points_[2]; }

    Point new_inner_point() {
        Point point = segments_.new_point();
        builder_.assume(segments_.segment(start(), point));
        builder_.assume(segments_.segment(point, end()));
        return point;
    }

    Condition comes_before(const Point& first, const Point& second) {
        return builder_.at_least(segments_.steps_until(second), segments_.steps_until(first) + 1);
    }

    const System& system_;
    FormulaBuilder& builder_;
    Segments& segments_;
    std::vector<Point> points_;
};

}  // namespace

void check_state_equation(Context& context, const Runs& runs, const StateEquationProof& proof) {
    System& system = context.system;
    std::optional<DeadRules> dead;
    if (proof.layering) dead = check_layers(context, *proof.layering);
    const RunFacts facts = checked_facts(context, runs.start, proof);

    FormulaBuilder builder(context.poll);
    Segments segments(system, builder, facts, context.poll);
    builder.assume(segments.start().configuration.lies_in({runs.start}));
    for (std::size_t i = 0; i < runs.ends.size(); ++i) {
        const Id within = i == 0 ? runs.within : System::everything;
        UnknownRun run(system, builder, segments, i == 0 ? runs.via : std::nullopt);
        for (const SetId threshold : proof.thresholds) run.add_threshold(system.listed(threshold));
        for (const PointPair pair : proof.ordered) run.order(pair);
        run.confine(within);
        const SymbolicConfiguration& end = run.end().configuration;
        if (dead && system.traits(runs.ends[i]).has_closure) {
            builder.assume(end.lies_in({member_of_bottom_component(system, runs.ends[i], within, *dead)}));
            for (const Rule* rule : dead->rules) builder.assume(end.enables(*rule, false));
        } else {
            builder.assume(end.lies_in({runs.ends[i]}));
        }
    }
    context.refute(builder.finish());
}

}  // namespace recount::checker
