// The log says of each node that grew which event brought its new members, and from which set. So a single point can be
// taken back through it, one link at a time. This is the argument by which the checker accepts the log.

#include "engine/witness/retrace.hpp"

#include <map>

namespace recount::engine {
namespace {

class Retracer {
public:
    Retracer(const Layout& layout, const Log& log, sets::Point start)
        : point(std::move(start)), layout_(layout), log_(log) {
        for (std::size_t i = 0; i < log.size(); ++i)
            by_ends_[{log[i].steps.back().closed.ref(), log[i].from.ref()}].push_back(i);
    }

    /// Takes the point from `to` into `from`, by steps from `level` down and the first `known` derivations.
    void take_back(CountingSet to, CountingSet from, Level level, std::size_t known) {
        sets::Store& store = layout_.store();
        while (!contains(from, point)) {
            for (const std::size_t index : by_ends_[{to.ref(), from.ref()}]) {
                if (index < known && log_[index].level >= level) return follow(index);
            }
            const Level top = std::min(to.level(), from.level());
            if (top == sets::leaf_level) throw Refuted("the log does not say how a member of a closure was reached");
            for (CountingSet* set : {&to, &from}) {
                if (set->level() == top) *set = {store, store.child(set->ref(), point[top])};
            }
            level = top + 1;
        }
    }

    sets::Point point;
    std::vector<Step> steps;  ///< The last one first.

private:
    void follow(std::size_t index) {
        const LoggedDerivation& derivation = log_[index];
        auto link = derivation.steps.end();
        while (!contains(derivation.from, point)) {
            link = std::partition_point(derivation.steps.begin(), link,
                                        [&](const auto& each) { return !contains(each.closed, point); });
            const CountingSet& before = link == derivation.steps.begin() ? derivation.from : std::prev(link)->closed;
            take_back(link->closed, link->grown, derivation.closed_from, index);
            if (contains(before, point)) continue;
            layout_.store().announce(0);
            steps.push_back(one_step(*link, before));
        }
    }

    Step one_step(const LoggedDerivation::Step& link, const CountingSet& before) {
        const Model& model = layout_.model();
        const Event& event = *link.event;
        if (link.premise != Link::Premise::closed) return step_back(model, event, before, point);
        if (!event.transfer) return step_back(model, event, link.closed, point);
        if (contains(event(before), point)) return step_back(model, event, before, point);
        if (!is_shadow(event.transfer->from)) ++point[event.transfer->from];
        if (!is_shadow(event.transfer->to)) --point[event.transfer->to];
        return step_of(model, event, std::vector<Count>(event.before.instructions().size(), 1));
    }

    const Layout& layout_;
    const Log& log_;
    std::map<std::pair<sets::Ref, sets::Ref>, std::vector<std::size_t>> by_ends_;
};

}  // namespace

Run run_by_retracing(SetEvaluator& evaluator, const ClosureProblem& closing, const Configuration& found) {
    const Layout& layout = evaluator.conditions().layout();
    Log log;
    const CountingSet closure = evaluator.logged(closing, true, log);
    Retracer retracer(layout, log, layout.point_of(found));
    retracer.take_back(closure, closing.start, 0, log.size());
    Run run{layout.configuration_of(retracer.point), {}, found};
    // The steps were found from the end of a post*, or from the start of a pre*.
    if (closing.direction == Direction::forward) std::ranges::reverse(retracer.steps);
    if (closing.direction == Direction::backward) std::swap(run.start, run.end);
    for (Step& step : retracer.steps) append(run.steps, std::move(step));
    return run;
}

}  // namespace recount::engine
