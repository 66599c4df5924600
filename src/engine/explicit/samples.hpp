#pragma once

#include "engine/explicit/walker.hpp"

namespace recount::engine {

/// Some configurations that a set reaches with few agents. They are a basis for guesses, and show nothing of more
/// agents.
class Samples {
public:
    /// Looks at the first few sizes of a set without post* or pre*.
    Samples(const Model& model, const SetPtr& start, const Budget& budget);

    void each(const Budget& budget, const std::function<void(const Configuration&)>& visit) const;

    std::vector<Count> most_agents;  ///< For each state.
    std::vector<StateId> growing;    ///< The states into which steps bring more agents as the size grows.

private:
    const Model& model_;
    NameTable<std::uint32_t> codes_;
};

}  // namespace recount::engine
