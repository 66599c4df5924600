#pragma once

#include "model/symbolic.hpp"

namespace recount::report {

/// State i has the class `state<i>`, and rule i the class `rule<i>`, by which the HTML page finds them in the drawing.
std::string as_dot(const Model& model);
std::string as_dot(const Model& model, const SymbolicGraph& graph);

}  // namespace recount::report
