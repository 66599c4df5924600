#pragma once

#include "engine/capped/steps.hpp"
#include "engine/evidence/node_copier.hpp"

namespace recount::engine {

/// A subset of a closure, and the derivation that shows it.
struct DescentProof {
    struct Step {
        StepKind kind;
        Link::Premise premise;
        CountingSet grown;
    };
    struct Induction {
        Weights rank;
        CountingSet set;
        std::size_t first;
        std::size_t past;
    };
    CountingSet from;
    CountingSet to;
    std::vector<Step> steps;
    std::vector<Induction> inductions;

    [[nodiscard]] LowerBound copied(NodeCopier& copier) const;
};

struct DescentProblem {
    CountingSet allowed;  ///< Only its members are added.
    CountingSet wanted;   ///< The search stops once it has all of these.
    int depth = 1;        ///< How deep inductions may nest.
};

/// Extends the proof as far as it can.
void descend(SetDiagrams& conditions, const CappedSteps& steps, const sets::Caps& caps, const DescentProblem& problem,
             DescentProof& proof);

}  // namespace recount::engine
