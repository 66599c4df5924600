// Concludes: these linear conditions are true of any two moments of one run, the first of which is not the later.
//
// A *point* is a moment of a run: its configuration, and how often each rule has fired until then. A reception fires
// once for each agent that takes it. The *segment* between two points is the firings in between.
//
// - The state equation: each count at a point is that at the start, plus each rule's effect times its firings.
// - No rule fires less than 0 times in a segment.
// - The same equation for each value of a variable, as if it were a place with a token. A write that may find several
//   old values has an effect between two bounds, and the equation becomes two inequalities.
// - A letter is heard only if it is sent. If some listening states never hold more than m agents together, each sending
//   has at most m receivers there.
// - A rule fires only if its guard can be true on the way; see thresholds.hpp.
// - What traps.hpp says of each trap and siphon.
#pragma once

#include "checker/rules/thresholds.hpp"

namespace recount::checker {

struct Point {
    SymbolicConfiguration configuration;
    /// The unknown for the firings of the first rule; those of the others follow it. The start has none.
    std::optional<UnknownId> first_firings;

    [[nodiscard]] LinearTerm firings(Id rule) const {
        return first_firings ? LinearTerm::of(UnknownId{*first_firings + rule}) : LinearTerm(0);
    }
};

/// Facts about all runs from the start, which the caller has checked.
struct RunFacts {
    struct CheckedTrap {
        const Trap* trap = nullptr;
        std::vector<RuleId> filling;
    };
    std::vector<CheckedTrap> traps;
    std::vector<HearingBound> hearing_bounds;
};

class Segments {
public:
    /// The arguments must outlive this.
    Segments(const System& system, FormulaBuilder& builder, const RunFacts& facts, const Poll& poll);

    [[nodiscard]] const Point& start() const { return start_; }
    /// Any moment of a run from the start.
    Point new_point();
    /// The number of steps from the start to the point.
    [[nodiscard]] LinearTerm steps_until(const Point& point) const;

    /// All that holds if `later` does not come before `earlier`.
    Condition segment(const Point& earlier, const Point& later) { return segment(earlier, later, later); }
    /// The same, where at most one step lies between the two. Its guard is then true at the earlier point.
    Condition single_step(const Point& earlier, const Point& later);

private:
    /// The least and the most that a rule adds to the token of a value.
    struct ValueChange {
        Id rule = 0;
        Interval amount;
    };
    using Firings = std::vector<LinearTerm>;

    void note_writes(Id position, const Rule& rule);
    /// No rule of the segment fires after `last_firing`.
    Condition segment(const Point& earlier, const Point& later, const Point& last_firing);
    Condition values_follow(const Point& earlier, const Point& later, const Firings& firings);
    Condition letters_are_sent(const Firings& firings);
    Condition trap_is_kept(const RunFacts::CheckedTrap& checked, const Point& earlier, const Point& later,
                           const Firings& firings);

    const System& system_;
    const Model& model_;
    FormulaBuilder& builder_;
    const RunFacts& facts_;
    const Poll& poll_;
    ThresholdGuards guards_;
    Point start_;
    std::map<Write, std::vector<ValueChange>> value_changes_;
    std::vector<bool> can_fire_;  ///< False for a rule whose guard allows no value of a variable that it writes.
};

}  // namespace recount::checker
