#pragma once

// Output for programs. Each function gives one JSON object, on one line.

#include "model/result.hpp"
#include "model/symbolic.hpp"

namespace recount::report {

std::string as_json(const Document& document, const std::vector<CheckResult>& results, bool statistics);
std::string set_as_json(const Model& model, const CheckResult& result, bool statistics);
std::string as_json(const Model& model, const SymbolicGraph& graph);
std::string as_json(const Estimate& estimate);
std::string as_json(const std::vector<ReplayedRun>& runs);

}  // namespace recount::report
