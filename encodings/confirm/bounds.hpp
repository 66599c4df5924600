#pragma once

#include <map>

#include "encodings/terms.hpp"
#include "model/evidence.hpp"

namespace recount::smt {

/// Proved bounds on sets, as sets without post* or pre*. The Boolean structure is that of the query itself. Only the
/// closures come from the evidence, each as a bound from above or from below, whichever the claim at hand needs.
///
/// Bounds and claims are about the configurations whose size lies in `sizes`, which no step may leave.
class Bounds {
public:
    /// Throws Refuted if the evidence names what is not there.
    Bounds(Session& session, const Model& model, const Evidence& evidence, Interval sizes = any_count);

    SetPtr above(const SetPtr& set) { return bound(set, true); }
    SetPtr below(const SetPtr& set) { return bound(set, false); }

    /// Counts `member` as in `post*(origin)`, which the caller shows by a run. Call it before asking for bounds.
    void add_reached(const SetPtr& origin, const Configuration& member);

    void prove_empty(const std::string& claim, const SetPtr& set);
    void prove_subset(const std::string& claim, const SetPtr& part, const SetPtr& whole);

private:
    bool is_subset(const SetPtr& part, const SetPtr& whole);
    SetPtr bound(const SetPtr& set, bool upper);
    /// The set that the invariant of the evidence stands for, once it is proved.
    SetPtr invariant();
    SetPtr closure_above(const SetExpr& set, const Closure& form);
    SetPtr closure_below(const SetExpr& set, const Closure& form);

    Session& session_;
    const Model& model_;
    const Evidence& evidence_;
    std::vector<SetPtr> nodes_;
    Terms point_;
    z3::expr scope_;
    SetPtr invariant_;
    SetPtr origin_;
    SetPtr reached_;
    std::map<std::pair<SetPtr, bool>, SetPtr> known_;
};

/// Whether the cube is one of this model, and has a member.
bool is_proper(const Model& model, const Cube& cube);

}  // namespace recount::smt
