#pragma once

#include "engine/capped/steps.hpp"
#include "engine/evidence/node_copier.hpp"
#include "engine/explicit/guess.hpp"
#include "engine/fixpoint/workspace.hpp"

namespace recount::engine {

/// A capped set that holds all that a start reaches. It lacks the classes in which a linear invariant cannot be true.
class CappedReach {
public:
    /// The start has no post* or pre*. The caps must outlive this object.
    CappedReach(Workspace& workspace, const sets::Caps& caps, SetPtr start, Guess guess);

    [[nodiscard]] const CountingSet& set() const { return set_; }
    /// Makes the equations a part of the invariant even if the set is closed without them.
    void keep_equations();
    [[nodiscard]] ReachInvariant copied(NodeCopier& copier) const;

private:
    struct Cut {
        Equation equation;
        CountingSet set;
    };

    [[nodiscard]] CountingSet case_set(const std::vector<ValueId>& values) const;
    void find_cuts();
    /// Drops the equations that the start or a step from the set may break. Returns whether there were any.
    bool drop_unproved();
    bool drop_unproved_at_start();
    bool drop_unproved_after(const Rule& rule, std::vector<ValueId> values, const CountingSet& enabled);
    bool keep_only(const std::vector<ValueId>& values, const std::function<Equation(const Equation&)>& image,
                   std::vector<Equation> known, const CountingSet& where);
    /// Grows the set, and weakens the equations, until they fit each other.
    void settle(bool with_equations);

    Workspace& workspace_;
    const Layout& layout_;
    const Model& model_;
    const sets::Caps& caps_;
    SetPtr start_;
    CountingSet first_;         ///< The start, or a superset if it has linear conditions.
    std::vector<Event> steps_;  ///< Those that begin in the set.
    std::vector<std::vector<RuleId>> receptions_ = receptions_by_letter(model_);
    Guess guess_;
    std::map<std::vector<ValueId>, std::vector<Cut>> cuts_;
    CountingSet set_;
    bool has_equations_ = false;
};

}  // namespace recount::engine
