#pragma once

// The Boolean operations on bare references, for use inside other operations.

#include "sets/store.hpp"

namespace recount::sets {

Ref unite(Store& store, Ref a, Ref b);
bool subset(Store& store, Ref a, Ref b);

}  // namespace recount::sets
