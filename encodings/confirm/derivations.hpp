#pragma once

// Lower bounds on closures: that every member of one diagram is reached from a member of another.

#include <map>
#include <set>

#include "encodings/confirm/step_kinds.hpp"
#include "model/analysis/classes.hpp"

namespace recount::smt {

class DerivationProver {
public:
    /// `point` is made of constants that are assumed to be valid, and `nodes` is `node_sets` of the evidence. If
    /// `confined`, it is also shown that the runs stay in the diagram that they reach.
    DerivationProver(const Model& model, const Terms& point, const Evidence& evidence, const std::vector<SetPtr>& nodes,
                     Direction direction, bool confined);

    /// Shows that `bound.to` is reached from `bound.from`. `name` is for the claims.
    void prove(const LowerBound& bound, const std::string& name);

private:
    using Coordinates = std::set<Coordinate>;

    /// Every member of `to` is reached from a member of `from` that differs from it in `changed` at most.
    struct Fact {
        NodeId from{};
        NodeId to{};
        Coordinates changed;
        std::size_t top = 0;  ///< The highest level among those.
    };

    class Lifting;

    /// Each of these returns what the runs that it has shown may change.
    Coordinates prove_link(const std::string& claim, NodeId before, const Link& link, std::size_t level,
                           const std::vector<Descent>& open);
    Coordinates prove_lifted(const std::string& claim, NodeId from, NodeId to);
    void prove_arrival(const std::string& claim, const z3::expr& gained, const Arrival& arrival, z3::expr arrives);
    bool is_bounded(const z3::expr& set, Coordinate count);
    z3::expr in(NodeId node);

    const Model& model_;
    const Terms& point_;
    const Evidence& evidence_;
    const std::vector<SetPtr>& nodes_;
    Direction direction_;
    bool confined_;
    bool conservative_ = is_conservative(model_);
    StepKinds step_kinds_;
    Membership at_point_;
    std::map<Coordinate, std::size_t> levels_;
    std::map<std::pair<NodeId, NodeId>, Fact> facts_;
};

}  // namespace recount::smt
