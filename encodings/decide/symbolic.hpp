#pragma once

#include "encodings/decide/finding.hpp"
#include "encodings/session.hpp"
#include "model/question.hpp"

namespace recount::smt {

/// Looks for a path in the symbolic graph. The model must be rbn, asms or io, and each set a union of a few cubes.
Finding search_symbolic_graph(Session& session, const Model& model, const Subquery& subquery);

}  // namespace recount::smt
