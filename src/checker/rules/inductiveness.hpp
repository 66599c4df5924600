#pragma once

#include "checker/kernel/images.hpp"

namespace recount::checker {

/// The position of a rule by which one step leads from a member of `from` to a member of `to`, if there is one. The
/// sets must be disjoint. Broadcasts are followed from `from` if `forward`, and back from `to` otherwise.
std::optional<Id> crossing_rule(Images& images, Ref from, Ref to, bool forward);

}  // namespace recount::checker
