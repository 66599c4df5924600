#pragma once

// How one transition can enable another. If more agents never disable a rule, it is enough to look at the smallest
// configuration in which the first fires and leaves the second enabled.

#include "encodings/decide/flow/net.hpp"

namespace recount::smt::flows {

/// There is a configuration in which just the transitions `enabled` are, and one of them enables `next`.
struct Enabling {
    std::size_t next;
    std::vector<std::size_t> enabled;

    auto operator<=>(const Enabling&) const = default;
};

/// The smallest enablings among the transitions `alive`. Nothing if there is a shared variable, or a guard that is no
/// short list of lower bounds.
std::optional<std::vector<Enabling>> enablings_of(const Net& net, const std::vector<std::size_t>& alive,
                                                  const Budget& budget);

}  // namespace recount::smt::flows
