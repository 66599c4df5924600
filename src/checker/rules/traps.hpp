// Concludes: a set of places is a trap, or a siphon, of all rules but some that are excused.
//
// A place is a state, or a value of a shared variable. It is *marked* if the state is occupied, or the variable has the
// value. A rule *fills* a set of places if one of them is surely marked just after the rule fires. The set is a trap if
// every step without an excused rule leaves it marked if it was, which is so for any of these reasons:
//
// - the step's rule fills the set;
// - neither that rule nor any of its receptions, the excused ones aside, can unmark a place without filling the set.
//
// A rule also fills the set if its guard needs a marked place that the step leaves alone: a variable that it does not
// write, or an agent beside its movers. For a broadcast such an agent does not count, since it may hear and move.
//
// So between two moments of a run in which no excused rule fires, a trap that was marked, or has been filled, is marked
// at the later one. A siphon is a trap with time reversed. Traps of only the rules that a run uses are those of
// Blondin, Esparza, Jaax and Meyer (PODC 2017).
#pragma once

#include "checker/kernel/system.hpp"

namespace recount::checker {

/// Returns the rules that fill the trap; for a siphon, those that surely find it marked.
std::vector<RuleId> check_trap(const System& system, const Trap& trap, const Poll& poll);

}  // namespace recount::checker
