#pragma once

// From one member of a subquery to the whole witness: the run, what leads up to it, and what follows.

#include "engine/evidence/certify.hpp"
#include "model/question.hpp"

namespace recount::engine {

/// The sets of one subquery, as diagrams.
struct SubquerySets {
    const Subquery* subquery;  ///< Perhaps with fewer starts than the question gives it.
    Direction direction;
    const Evaluation* whole;    ///< Its `ends` going forward, and its `starts` going backward.
    const Evaluation* closure;  ///< Null for a subquery that does not move, as `source` is.
    const Evaluation* source;
    const Evaluation* target;
    /// True members of `whole`. These are all of them, unless a linear condition has made its diagram a superset. Then
    /// the set has just one member, with the fewest agents, or is empty if there is none.
    CountingSet members;
    const Evaluation* reach = nullptr;  ///< A post* that was computed as the region of the others.
};

/// A witness that ends in `found`, a member of the subquery's sets, or going backward begins in it.
Witness construct_witness(Workspace& workspace, const Question& question, const SubquerySets& sets,
                          const Configuration& found);

/// Adds the evidence that the witness passes through the sets that it should.
void certify_witness(Certifier& certifier, const Layout& layout, const SubquerySets& sets, const Witness& witness);

/// A diagram as a set without closures. For an evaluation, the linear conditions in it stay as they are.
SetPtr as_condition(const Layout& layout, const CountingSet& set);
SetPtr as_condition(const Layout& layout, const Evaluation& evaluation);

}  // namespace recount::engine
