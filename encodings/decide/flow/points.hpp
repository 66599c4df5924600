// A point is a moment of a run, given by how often each transition has fired until then. The formula for a run begins
// with its start and its end, and gains points where a solution shows that they are needed.
#pragma once

#include "certificate/evidence.hpp"
#include "encodings/decide/flow/fact.hpp"
#include "encodings/decide/flow/thresholds.hpp"

namespace recount::smt::flows {

/// The flows of one run, each from where the one before it ends.
using Path = std::vector<Flow>;

/// What a solution says of one run.
struct SolvedRun {
    /// The flow from the start to each point, in the numbering of PointPair.
    std::vector<Flow> points;
    /// The flows between those pairs of points of which the facts must hold.
    std::vector<Flow> segments;

    [[nodiscard]] const Flow& whole() const { return points[1]; }
    /// The points by the number of steps before them.
    [[nodiscard]] std::vector<std::uint32_t> order(const Net& net) const;
    /// Through the waypoint, and through as many other points as follow each other.
    [[nodiscard]] Path path(const Net& net) const;
};

/// The unknowns for one run, and the conditions on them, which go into a solver.
class UnknownRun {
public:
    static constexpr std::uint32_t waypoint = 2;

    /// The names of the unknowns begin with `prefix`. The run stays `within` from `via` on. Either may be null.
    UnknownRun(z3::solver& solver, const Net& net, const Thresholds& thresholds, const Terms& start, std::string prefix,
               const SetPtr& via, SetPtr within);

    [[nodiscard]] const Terms& end() const { return points_[1].now; }
    /// How often each transition fires in the whole run.
    [[nodiscard]] const std::vector<z3::expr>& firings() const { return points_[1].fired; }

    /// Adds the points just before and just after the run enters the set, if it does.
    void add_crossing(const SetExpr& side);
    /// Adds that one of the two points comes first.
    void order(PointPair pair);
    /// Whether the formula says which of the two comes first, or that one does.
    [[nodiscard]] bool is_ordered(PointPair pair) const;
    /// Adds the facts that a segment still lacks. New segments skip those before `first_needed`.
    void add_facts(const std::vector<Fact>& facts, std::size_t first_needed);

    [[nodiscard]] SolvedRun value(const z3::model& model) const;

private:
    struct Segment {
        PointPair ends;
        z3::expr is_forward;  ///< That the first of the two points is not the later.
        FlowTerms flow;
        std::size_t facts_added = 0;
    };

    std::uint32_t add_point();
    std::uint32_t add_inner_point();
    /// No transition of the segment fires after the point `last_firing`.
    void add_segment(PointPair ends, const z3::expr& is_forward, std::uint32_t last_firing);
    void confine(std::uint32_t point);
    [[nodiscard]] z3::expr steps_until(std::uint32_t point) const;

    z3::solver& solver_;
    Session& session_;
    const Net& net_;
    const Thresholds& thresholds_;
    std::string prefix_;
    SetPtr within_;
    bool has_waypoint_;
    std::vector<FlowTerms> points_;  ///< Each as the flow from the start.
    std::vector<Segment> segments_;
};

}  // namespace recount::smt::flows
