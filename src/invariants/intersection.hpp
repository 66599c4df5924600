#pragma once

#include "invariants/exclusion.hpp"

namespace recount::invariants {

/// Whether some member of `diagram.value` meets all conditions of the exclusion.
bool meets_diagram(const Model& model, const Evidence& diagram, const Exclusion& exclusion, const Budget& budget);

}  // namespace recount::invariants
