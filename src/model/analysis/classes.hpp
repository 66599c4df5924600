#pragma once

// The classes that a model may be in. They are found from its rules.

#include "model/model.hpp"

namespace recount {

std::string_view name_of(ModelKind kind);

bool is_in_class(const Rule& rule, ModelKind kind);
/// An asms model has one shared variable, and the other two have none.
bool is_in_class(const Model& model, ModelKind kind);
/// The declared class, or else the first that the model is in.
std::optional<ModelKind> class_of(const Model& model);

/// Whether no agent arrives or leaves, and there is no counter or parameter. Every run then keeps its size, and each
/// size has finitely many configurations.
bool is_conservative(const Model& model);

/// Whether some guard is no counting set.
bool has_linear_guard(const Model& model);

/// Whether the form of the set shows that more agents never lead out of it. Null counts as `true`.
bool is_upward_closed(const SetPtr& set);
/// Whether more agents never keep a rule from firing: no guard has an upper bound on counts.
bool is_monotone(const Model& model);
/// Whether, after each firing, a second agent in the mover's state can fire the same rule to the same effect. Counting
/// sets are then closed under post* and pre*. This holds for the three models of the paper.
bool is_copyable(const Model& model);

}  // namespace recount
