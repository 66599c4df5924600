#pragma once

// Runs as a fixed number of steps, each with a repeat count. The subquery's sets have no post* or pre*.

#include "encodings/decide/finding.hpp"
#include "encodings/session.hpp"
#include "model/question.hpp"

namespace recount::smt {

/// Unrolls up to `most_steps` steps. Of the shortest runs it gives one with the fewest agents.
Finding unroll(Session& session, const Model& model, const Subquery& subquery, std::size_t most_steps);

/// A run with the fewest agents in which step i fires `rules[i]`, any number of times.
std::optional<Run> realise(Session& session, const Model& model, const Subquery& subquery,
                           const std::vector<RuleId>& rules);

}  // namespace recount::smt
