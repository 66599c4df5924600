#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "model/analysis/boxes.hpp"

namespace recount {

/// How a state comes to be occupied: `rule` leads into it, or `rule` is a broadcast and `heard` does.
struct Discovery {
    StateId state{};
    RuleId rule{};
    std::optional<RuleId> heard;
};

struct Cover {
    std::vector<bool> occupied;
    std::vector<Discovery> discoveries;  ///< Each uses only initial states and those discovered before it.
    /// In their given order. The receptions of a letter that is sent reliably are all among them.
    std::vector<RuleId> live_rules;
};

/// The states that can be occupied, and the rules that can fire, given any number of agents in each state that `start`
/// allows one in. Exact for rbn and io, where an agent can always be copied, and only those may go backward. Otherwise
/// a superset: a value once written is taken to stay readable, and upper bounds are not looked at. Linear time.
/// `spend` gets the work on long guards.
Cover cover(const Model& model, const std::vector<RuleId>& rules, const Box& start,
            const std::function<void(std::uint64_t)>& spend, Direction direction = Direction::forward);

}  // namespace recount
