#pragma once

#include "report/html.hpp"

namespace recount::cli {

/// Has Graphviz's `dot` draw the model, if that is installed and the model is small enough to be worth drawing.
report::Drawing draw(const Model& model);

}  // namespace recount::cli
