#include "encodings/decide/flow/points.hpp"

#include <fmt/format.h>

#include <cassert>
#include <numeric>

namespace recount::smt::flows {
namespace {

bool precedes(const Flow& earlier, const Flow& later) {
    return std::ranges::equal(earlier.fired, later.fired, std::less_equal{});
}

Flow flow_between(const Flow& earlier, const Flow& later) {
    Flow flow{earlier.end, later.fired, later.end};
    std::ranges::transform(later.fired, earlier.fired, flow.fired.begin(), std::minus{});
    return flow;
}

}  // namespace

std::vector<std::uint32_t> SolvedRun::order(const Net& net) const {
    std::vector<Count> steps;
    for (const Flow& point : points) {
        Count& total = steps.emplace_back(0);
        for (std::size_t transition = 0; transition < point.fired.size(); ++transition)
            total = capped_sum(total, net.rule(transition).is_reception() ? 0 : point.fired[transition]);
    }
    std::vector<std::uint32_t> numbers(points.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    std::ranges::stable_sort(numbers, {}, [&](std::uint32_t number) { return std::pair(steps[number], number == 1); });
    return numbers;
}

Path SolvedRun::path(const Net& net) const {
    const Flow& waypoint = points[UnknownRun::waypoint];
    Path flows;
    const Flow* last = &points.front();
    bool has_passed_waypoint = false;
    for (const std::uint32_t number : order(net)) {
        const Flow& point = points[number];
        const bool is_needed = &point == &waypoint || &point == &whole();
        const bool fits = precedes(*last, point) && point.fired != last->fired && point.fired != whole().fired &&
                          (has_passed_waypoint || precedes(point, waypoint));
        if (!is_needed && !fits) continue;
        flows.push_back(flow_between(*last, point));
        last = &point;
        has_passed_waypoint = has_passed_waypoint || &point == &waypoint;
    }
    return flows;
}

UnknownRun::UnknownRun(z3::solver& solver, const Net& net, const Thresholds& thresholds, const Terms& start,
                       std::string prefix, const SetPtr& via, SetPtr within)
    : solver_(solver),
      session_(start.session()),
      net_(net),
      thresholds_(thresholds),
      prefix_(std::move(prefix)),
      within_(std::move(within)),
      has_waypoint_(via != nullptr) {
    points_.push_back({start, std::vector(net.transitions.size(), start.context().int_val(0)), start});
    add_segment({0, add_point()}, start.context().bool_val(true), 1);
    if (via) {
        session_.add(solver_, points_[add_inner_point()].now.in(*via));
    } else {
        points_.push_back(points_.front());
    }
    for (const std::uint32_t point : {0U, 1U, waypoint}) confine(point);
}

std::uint32_t UnknownRun::add_point() {
    const std::string prefix = points_.size() == 1 ? prefix_ : fmt::format("{}point{}_", prefix_, points_.size());
    FlowTerms point{points_.front().start, {}, Terms(session_, net_.model, prefix + 'x')};
    session_.add(solver_, point.now.valid(net_.model));
    for (const Transition& transition : net_.transitions)
        point.fired.push_back(
            session_.context().int_const(fmt::format("{}fired{}", prefix, transition.rule + 1).c_str()));
    points_.push_back(std::move(point));
    return static_cast<std::uint32_t>(points_.size() - 1);
}

std::uint32_t UnknownRun::add_inner_point() {
    const std::uint32_t point = add_point();
    add_segment({0, point}, session_.context().bool_val(true), point);
    add_segment({point, 1}, session_.context().bool_val(true), 1);
    return point;
}

void UnknownRun::add_segment(PointPair ends, const z3::expr& is_forward, std::uint32_t last_firing) {
    assert(std::max({ends.first, ends.second, last_firing}) < points_.size());
    const FlowTerms& earlier = points_[ends.first];
    const FlowTerms& later = points_[ends.second];
    FlowTerms flow{earlier.now, {}, later.now};
    z3::expr_vector conditions(session_.context());
    for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
        session_.budget().poll();
        const z3::expr& times = flow.fired.emplace_back(
            ends.first == 0 ? later.fired[transition] : later.fired[transition] - earlier.fired[transition]);
        conditions.push_back(times >= 0);
        if (thresholds_.restrict_anything())
            conditions.push_back(times <= 0 || thresholds_.allow(transition, earlier.now, points_[last_firing].now));
    }
    session_.add(solver_, z3::implies(is_forward, all(conditions)));
    segments_.push_back({ends, is_forward, std::move(flow)});
}

void UnknownRun::add_crossing(const SetExpr& side) {
    const std::uint32_t before = add_inner_point();
    const std::uint32_t after = add_inner_point();
    add_segment({before, after}, session_.context().bool_val(true), before);
    session_.add(solver_, steps_until(after) <= steps_until(before) + 1);
    session_.add(solver_, z3::implies(!points_.front().now.in(side) && end().in(side),
                                      !points_[before].now.in(side) && points_[after].now.in(side)));
    confine(before);
    confine(after);
}

void UnknownRun::order(PointPair pair) {
    assert(!is_ordered(pair));
    for (const PointPair ends : {pair, PointPair{pair.second, pair.first}})
        add_segment(ends, steps_until(ends.first) <= steps_until(ends.second), ends.second);
}

bool UnknownRun::is_ordered(PointPair pair) const {
    const auto is_an_end = [&](std::uint32_t point) {
        return point < waypoint || (point == waypoint && !has_waypoint_);
    };
    return is_an_end(pair.first) || is_an_end(pair.second) || std::ranges::any_of(segments_, [&](const Segment& each) {
               return each.ends == pair || each.ends == PointPair{pair.second, pair.first};
           });
}

void UnknownRun::confine(std::uint32_t point) {
    if (!within_) return;
    const z3::expr inside = points_[point].now.in(*within_);
    session_.add(solver_, has_waypoint_ ? steps_until(point) < steps_until(waypoint) || inside : inside);
}

z3::expr UnknownRun::steps_until(std::uint32_t point) const {
    z3::expr_vector firings(session_.context());
    for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
        if (!net_.rule(transition).is_reception()) firings.push_back(points_[point].fired[transition]);
    }
    return total(firings);
}

void UnknownRun::add_facts(const std::vector<Fact>& facts, std::size_t first_needed) {
    for (Segment& segment : segments_) {
        for (std::size_t fact = std::max(segment.facts_added, first_needed); fact < facts.size(); ++fact) {
            const z3::expr holds = segment.flow.holds(net_, facts[fact]);
            session_.add(solver_, segment.is_forward.is_true() ? holds : z3::implies(segment.is_forward, holds));
        }
        segment.facts_added = facts.size();
    }
}

SolvedRun UnknownRun::value(const z3::model& model) const {
    SolvedRun run;
    const Configuration start = points_.front().now.value(model);
    for (const FlowTerms& terms : points_) {
        Flow& point = run.points.emplace_back(Flow{start, {}, terms.now.value(model)});
        for (const z3::expr& count : terms.fired) point.fired.push_back(count_of(model, count));
    }
    for (const Segment& segment : segments_) {
        if (model.eval(segment.is_forward, true).is_true())
            run.segments.push_back(flow_between(run.points[segment.ends.first], run.points[segment.ends.second]));
    }
    return run;
}

}  // namespace recount::smt::flows
