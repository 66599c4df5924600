#pragma once

// The constructions of the papers are defined for their three models only.

#include "model/model.hpp"

namespace recount::constructions {

/// The class of the model. If it has none, throws an InputError that names `construction` and the obstacle.
ModelKind required_class(const Model& model, std::string_view construction);

}  // namespace recount::constructions
