#pragma once

#include "engine/capped/cases.hpp"
#include "engine/evidence/node_copier.hpp"
#include "engine/fixpoint/workspace.hpp"

namespace recount::engine {

/// A capped set that holds all that a start reaches. It lacks the classes in which a linear invariant cannot be true.
class CappedReach {
public:
    /// The start has no post* or pre*, and the caps must outlive this object. If `thorough`, it looks for the rarer
    /// invariants too: inequalities, and equations that depend on where a coordinator is.
    CappedReach(Workspace& workspace, const sets::Caps& caps, SetPtr start, const Samples& samples, bool thorough);

    [[nodiscard]] const CountingSet& set() const { return set_; }
    /// Makes the equations and inequalities a part of the invariant even if the set is closed without them.
    void keep_sums();
    [[nodiscard]] ReachInvariant copied(NodeCopier& copier) const;

private:
    struct Cut {
        Equation equation;
        CountingSet set;
    };

    /// The classes that no cut excludes.
    CountingSet find_cuts();
    /// Grows the set, and weakens the equations, until they fit each other.
    void settle(bool with_sums);

    Workspace& workspace_;
    const Layout& layout_ = workspace_.layout();
    SetDiagrams& conditions_ = workspace_.evaluator().conditions();
    const sets::Caps& caps_;
    SetPtr start_;
    CountingSet first_;           ///< The start, or a superset if it has linear conditions.
    std::vector<bool> is_large_;  ///< Whether a state holds several agents in a sample, or any number in the set.
    Cases cases_;
    std::map<Cases::Key, std::vector<Cut>> cuts_;
    std::vector<Cut> inequalities_;
    CountingSet set_ = layout_.constant(false);
    bool has_sums_ = false;
};

}  // namespace recount::engine
