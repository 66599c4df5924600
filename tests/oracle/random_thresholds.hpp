#pragma once

// Small fault-tolerant protocols: N processes of which F <= T are faulty, counters of the messages that were sent, and
// guards that compare them with the parameters.

#include "oracle/random_models.hpp"

namespace recount::testing {

/// A model file with one check.
std::string random_threshold_protocol(RandomModels& random);

/// Small values for some of the parameters that such a file has, or for all. Mostly the start allows them.
Constants random_threshold_parameters(RandomModels& random);

}  // namespace recount::testing
