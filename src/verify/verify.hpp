// A check takes four steps: decide, check, second opinion, explain. A limit, or a stop of `outer`, gives an unknown
// verdict, never an exception.
#pragma once

#include "verify/settings.hpp"

namespace recount::verify {

CheckResult check(const Model& model, const Check& check, const Settings& settings, const Budget& outer);

/// Gives the set's `description`. The engine must not be `smt`. `most_cubes` is 0 for all.
CheckResult evaluate(const Model& model, const SetPtr& set, std::size_t most_cubes, const Settings& settings,
                     const Budget& outer);

}  // namespace recount::verify
