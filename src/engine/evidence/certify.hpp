#pragma once

#include <map>
#include <set>

#include "engine/evidence/node_copier.hpp"
#include "engine/fixpoint/workspace.hpp"
#include "model/question.hpp"

namespace recount::engine {

/// Gathers the evidence that a checker needs to bound an expression from above and from below, and no more: a
/// closure gets a derivation only if something must be shown to lie in it.
class Certifier {
public:
    /// `ceiling` is the largest size that the evaluations are about.
    explicit Certifier(Workspace& workspace, Count ceiling = unbounded);

    /// Makes the lower bound of the expression hold `set`, which lies in its value and its region.
    void include(const Evaluation& evaluation, const CountingSet& set) { require(evaluation, set, true); }
    /// Makes the upper bound of the expression miss `set`, which lies in its region and outside its value. If the value
    /// is only a superset, the upper bound becomes as tight as that superset.
    void exclude(const Evaluation& evaluation, const CountingSet& set);
    /// Offers `closed` as an upper bound of `closure`.
    void bound_above(const SetExpr& closure, const CountingSet& closed);

    NodeId node_of(const CountingSet& set) { return copier_.node_of(set); }
    NodeCopier& copier() { return copier_; }
    Evidence finish();

private:
    void require(const Evaluation& evaluation, const CountingSet& set, bool inside);
    void require_of_operands(const Evaluation& evaluation, const CountingSet& set, bool inside);
    void bound_sizes(const Evaluation& evaluation);
    void bound_below(const Evaluation& evaluation, const CountingSet& set);
    ClosureEvidence& evidence_for(const SetExpr& closure);

    const Layout& layout_;
    SetEvaluator& evaluator_;
    Count ceiling_;
    NodeCopier copier_;
    CountingSet linear_scope_ = layout_.constant(false);
    std::vector<CountingSet> held_;
    std::set<std::tuple<const Evaluation*, sets::Ref, bool>> required_;
    std::set<const Evaluation*> bounded_above_;
    std::set<const SetExpr*> sized_;
    std::map<const Evaluation*, CountingSet> shown_inside_;
};

/// The evidence that closed sets around the source of a subquery give.
AnswerEvidence evidence_of_supersets(Workspace& workspace, const Subquery& subquery,
                                     const std::vector<CountingSet>& supersets);

}  // namespace recount::engine
