#pragma once

#include "engine/diagrams/layout.hpp"
#include "model/question.hpp"
#include "sets/caps.hpp"

namespace recount::engine {

/// Caps of at least `least`. A count gets a higher one if the rules or the question compare it with a larger constant,
/// as far as that is in proportion to `least`.
sets::Caps caps_for(const Layout& layout, const Question& question, Count least);

}  // namespace recount::engine
