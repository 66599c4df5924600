// Concludes: a set has the sizes, the number of members and the cubes that `eval` prints.
//
// A diagram of the evidence lies in the set, and its complement in the set's complement. So the diagram is the set, and
// all else is read off it.
#pragma once

#include "checker/rules/context.hpp"

namespace recount::checker {

void check_description(Context& context, Id set, const Evidence& evidence, const certificate::Description& description);

}  // namespace recount::checker
