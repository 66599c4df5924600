// The searches for a run of one subquery, whose sets have no post* or pre*.
#pragma once

#include <optional>
#include <string>

#include "encodings/session.hpp"
#include "model/question.hpp"

namespace recount::smt {

/// What one method makes of a question.
struct Finding {
    std::optional<Run> run;
    /// Shown for every size. If this is false and there is no run, the method has no more to try.
    bool unreachable = false;
    std::string reason;        ///< Why not, in that case.
    std::string theorem;       ///< What the finding rests on, and no obligation checks.
    std::size_t subquery = 0;  ///< Of the run.
    bool applies = true;       ///< If not, the reason says what the method would need.
    std::optional<Witness::LeadIn> lead_in;
    std::vector<Evidence> evidence;  ///< For the checker: one for each subquery, or none if the method has none.
};

/// Unrolls up to `most_steps` steps. Of the shortest runs it gives one with the fewest agents.
Finding unroll(Session& session, const Model& model, const Subquery& subquery, std::size_t most_steps);

/// A run with the fewest agents in which step i fires `rules[i]`, any number of times.
std::optional<Run> realise(Session& session, const Model& model, const Subquery& subquery,
                           const std::vector<RuleId>& rules);

/// Looks for a path in the symbolic graph. The model must be rbn, asms or io, and each set a union of a few cubes.
Finding search_symbolic_graph(Session& session, const Model& model, const Subquery& subquery);

}  // namespace recount::smt
