#pragma once

// The method `flow`. If the facts about runs allow no flow, there is no run, at any size. If they allow one, it says
// where to start and which rules to fire how often.

#include "encodings/decide/searches.hpp"

namespace recount::smt::flows {

/// Whether each subquery asks for a run to a set without post* or pre*, or to a set that is never left.
bool suits(const Question& question);

/// Decides whether a question that suits it is empty. With `fewest`, flows with few agents are tried first.
Finding search(Session& session, const Model& model, const Question& question, bool fewest);

/// A number that the sum does not exceed on runs from `source`; perhaps `unbounded`. It is a hint, and is not proved.
Count upper_bound(Session& session, const Model& model, const SetPtr& source, const Weights& sum);

}  // namespace recount::smt::flows
