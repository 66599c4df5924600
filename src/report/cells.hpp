#pragma once

// What the tables of the text and of the page say about a scene. However large the model, each is a few lines at most.

#include "report/story.hpp"

namespace recount::report {

std::string guard_cell(const Model& model, const Scene& scene);
/// The writes of a step. At the start and the end, the variables; if there are many, those that are not as declared.
std::string shared_cell(const Model& model, const Scene& scene);
/// `q1: 2, q2: 0`.
std::string counts_cell(const Model& model, const Scene& scene);
/// `!a` or `!!a` for a broadcast, and nothing for other rules.
std::string signal_of(const Model& model, const Rule& rule);

/// Whether several agents that are there already take part.
bool is_meeting(const Rule& rule);

}  // namespace recount::report
