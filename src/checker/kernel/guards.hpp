// What a rule's guard rules out, as far as can be seen from a few empty states and impossible values. Every answer errs
// on the side of "may".
#pragma once

#include "checker/kernel/system.hpp"

namespace recount::checker {

/// A little that is known of a configuration.
struct PartialConfiguration {
    std::function<bool(StateId)> is_empty = [](StateId /*state*/) { return false; };
    std::function<bool(VariableId, ValueId)> may_have = [](VariableId /*variable*/, ValueId /*value*/) { return true; };
};

/// False only if the guard is false in every configuration of which that is known.
bool may_pass_guard(const System& system, const Rule& rule, const PartialConfiguration& known);

/// The values that a variable may have just before the rule fires, in order.
std::vector<ValueId> values_before(const System& system, const Rule& rule, VariableId variable, const Poll& poll);

/// What the movers of a rule add to each count. The counts that stay the same are left out.
std::map<StateId, Wide> effect_of(const Rule& rule);

}  // namespace recount::checker
