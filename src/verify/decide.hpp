#pragma once

#include "portfolio/scheduler.hpp"
#include "verify/settings.hpp"

namespace recount::verify {

/// All methods, in the order in which they win ties.
const std::vector<portfolio::Method>& methods();

/// Runs the methods that the settings allow. Nothing is proved yet, and a limit is a reason in the outcome.
portfolio::Outcome decide(const Model& model, const Question& question, const Settings& settings, const Budget& budget);

}  // namespace recount::verify
