#pragma once

// Membership and steps, one agent at a time. They share nothing with the product but the types. A rule is taken as it
// was written, and not as the movers and hidden letters that stand for its updates of counters.

#include <set>

#include "model/run.hpp"

namespace recount::testing {

Count weighted_sum(const Weights& terms, const Configuration& configuration);

/// The set has no post* or pre*.
bool is_member(const SetExpr& set, const Configuration& at);

/// What one firing of a rule leads to if no agent hears it; nothing if the rule cannot fire.
std::optional<Configuration> unheard_outcome(const Rule& rule, const Configuration& from);

/// What one firing of a rule can lead to.
std::set<Configuration> outcomes(const Model& model, const Rule& rule, const Configuration& from);

/// The configuration before and after each single firing; nothing if one is not possible, or the end is another.
std::optional<std::vector<Configuration>> visited_by(const Model& model, const Run& run);

/// Whether a few rules can fire in turn for ever, and raise some count in each round. That is tried for 200 rounds,
/// after which no guard with small constants has anything new to say.
bool can_pump(const Model& model, const Configuration& from);

}  // namespace recount::testing
