#pragma once

#include <deque>

#include "engine/capped/descent.hpp"
#include "engine/capped/reach.hpp"

namespace recount::engine {

/// Bounds from both sides on sets with post* and pre*, all computed with one choice of caps.
///
/// A question mostly speaks of what one start reaches. The capped set around that is the invariant, and bounds inside
/// it are relative: they need be right only for configurations that are really reached.
class CappedBounds {
public:
    /// With this depth, no descent is tried, and each is taken to show all that it possibly could. That proves nothing,
    /// but if even then the question stays open, these caps are too low.
    static constexpr int assume_descents = -1;

    /// If the question has one start, `start` is that set, and `samples` are configurations that it reaches, from which
    /// equations are guessed. Otherwise both are empty. The sets that are asked about must outlive this object.
    CappedBounds(Workspace& workspace, sets::Caps caps, SetPtr start, const std::optional<Samples>& samples,
                 bool thorough);
    CappedBounds(const CappedBounds&) = delete;

    /// Forgets the bounds so far, and sets how deep inductions may nest.
    void restart(int depth);
    CountingSet upper(const SetExpr& set);
    CountingSet lower(const SetExpr& set);
    /// Adds all bounds since the restart.
    void add_evidence(NodeCopier& copier) const;

    std::optional<CappedReach> reach;  ///< Of the start.

private:
    /// The bounds so far on one closure, either relative or not.
    struct Known {
        struct Lower {
            DescentProof proof;
            CountingSet confined_to;
        };
        const SetExpr* closure = nullptr;
        bool relative = false;
        std::optional<CountingSet> upper;
        std::optional<Lower> lower;
    };

    Known& known_of(const SetExpr& closure, bool relative);
    /// A subset of `care` that holds all its members in the set, or only such members.
    CountingSet bound(const SetExpr& set, bool upper, bool relative, const CountingSet& care);
    CountingSet closure_above(const SetExpr& set, bool relative);
    CountingSet closure_below(const SetExpr& set, bool relative, const CountingSet& wanted);
    /// Whether the form of the set shows that the start reaches all of it.
    [[nodiscard]] bool is_reached(const SetExpr& set) const;
    [[nodiscard]] CountingSet area(bool relative) const { return relative ? reach->set() : layout_.constant(true); }

    const Layout& layout_;
    SetDiagrams& conditions_;
    sets::Caps caps_;
    SetPtr start_;
    int depth_ = 0;
    std::deque<Known> known_;  ///< In the order of their first use. A question has only a few closures.
};

/// A set without post* or pre* whose post* holds `set`, as far as the form shows. Otherwise the operand of some post*
/// in it, or null.
SetPtr start_of(const SetPtr& set);

}  // namespace recount::engine
