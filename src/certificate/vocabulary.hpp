// The records in which both recount and its checker speak of configurations and steps. They hold data and no reasoning.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace recount {

/// A number of agents. It is signed so that differences are counts too.
using Count = std::int64_t;
inline constexpr Count unbounded = std::numeric_limits<Count>::max();

/// The counts from `low` to `high`, both included. `high` may be `unbounded`.
struct Interval {
    Count low = 0;
    Count high = 0;

    [[nodiscard]] bool empty() const { return low > high; }
    [[nodiscard]] bool bounded() const { return high != unbounded; }
    [[nodiscard]] bool contains(Count n) const { return low <= n && n <= high; }
    auto operator<=>(const Interval&) const = default;
};

inline constexpr Interval any_count{0, unbounded};

/// A set of population sizes as maximal intervals, in order.
using Sizes = std::vector<Interval>;

// Ids are enumerations so that one kind cannot pass for another.
enum StateId : std::uint32_t {};
enum LetterId : std::uint32_t {};
enum RuleId : std::uint32_t {};
/// A shared variable.
enum VariableId : std::uint32_t {};
/// A position in the domain of a shared variable.
enum ValueId : std::uint32_t {};

struct Configuration {
    std::vector<Count> agents;    ///< One entry for each state, and then one for each counter and parameter.
    std::vector<ValueId> shared;  ///< One entry for each shared variable.

    auto operator<=>(const Configuration&) const = default;
};

struct Term {
    StateId state{};
    Count coefficient = 1;

    auto operator<=>(const Term&) const = default;
};

/// A coefficient for some states: in order of state, each at most once, and none zero.
using Weights = std::vector<Term>;

struct Bound {
    StateId state{};
    Interval range;

    auto operator<=>(const Bound&) const = default;
};

/// `count` agents go from one state to another. Without `from` they arrive in the system, and without `to` they leave
/// it.
struct Move {
    std::optional<StateId> from;
    std::optional<StateId> to;
    Count count = 1;

    /// `from` and `to`, but for a side on which the agent is outside the system.
    [[nodiscard]] std::vector<StateId> states() const {
        std::vector<StateId> ends;
        if (from) ends.push_back(*from);
        if (to) ends.push_back(*to);
        return ends;
    }
    auto operator<=>(const Move&) const = default;
};

struct Write {
    VariableId variable{};
    ValueId value{};

    auto operator<=>(const Write&) const = default;
};

enum class Signal : std::uint8_t {
    none,
    lossy,      ///< `!a`: any of the other agents may each take one `?a` rule.
    reliable,   ///< `!!a`: every other agent whose state has a `?a` rule takes one.
    reception,  ///< `?a`: never fires alone. It has a `from`, and no partners, guard or writes.
};

/// `rule` fires `times` times in a row. The receivers move with the first firing only, so a reliable broadcast can
/// fire again only if nobody has to move.
struct Step {
    RuleId rule{};
    Count times = 1;
    std::vector<Move> receivers;  ///< Each takes a `?a` rule. Agents that stay where they are need not be listed.

    bool operator==(const Step&) const = default;
};

enum class Direction : std::uint8_t { forward, backward };

}  // namespace recount
