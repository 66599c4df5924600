#pragma once

#include "report/html/figure.hpp"

namespace recount::cli {

/// Has Graphviz's `dot` draw a graph, if it is installed.
report::Drawing draw(const std::string& graph);

}  // namespace recount::cli
