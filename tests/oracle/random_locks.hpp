#pragma once

#include "oracle/random_models.hpp"

namespace recount::testing {

/// A model file in which any number of threads run one or two short programs, made of the operations of locks, flags,
/// semaphores and condition variables. It has one check, from an infinite start.
std::string random_lock(RandomModels& random);

}  // namespace recount::testing
