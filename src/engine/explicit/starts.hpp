#pragma once

// The members of a set without post* or pre*. Boxes around it are read from its form; their members are listed, and
// tested against the set itself.

#include "engine/explicit/walker.hpp"
#include "model/analysis/boxes.hpp"

namespace recount::engine {

class Starts {
public:
    /// Is called with the walker on a configuration, and must leave it there.
    using Visit = std::function<void()>;

    Starts(Walker& walker, const SetPtr& set);

    /// The least size from `least` on that a member might have.
    [[nodiscard]] std::optional<Count> next_size(Count least) const;
    /// Visits the members of this size. Returns false if the allowance ended first.
    bool each_of_size(Count size, const Budget& allowance, const Visit& visit);
    /// False once it has left out members, because a counter or parameter has too many values.
    [[nodiscard]] bool lists_all() const { return lists_all_; }
    /// Visits the largest member of each box that allows many agents in some state, with omega agents in such states.
    bool each_omega_start(const Budget& allowance, const Visit& visit);
    /// A member with the same variables and at least these agents, if adding to them as the boxes ask gives one.
    std::optional<Configuration> member_above(const Configuration& least);

private:
    /// A state that can hold more than it must.
    struct Room {
        StateId state;
        Count more;
        Count more_from_here_on;
    };

    /// Visits the walker's agents with every choice of values that the box has.
    bool each_valuation(const Box& box, const Budget& allowance, const Visit& visit);
    bool each_counter_value(const Box& box, std::size_t counter, Count size, const std::function<bool()>& then);
    bool share_out(std::span<const Room> rooms, Count agents, const std::function<bool()>& then);

    Walker& walker_;
    MemberTest set_;
    std::vector<Box> boxes_;
    Sizes sizes_;
    bool lists_all_ = true;
};

}  // namespace recount::engine
