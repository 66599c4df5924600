#pragma once

// Reachability without diagrams, for rbn and io, when every state of the source and of the target is either empty
// or has no upper bound. Then any agent of a run can be copied, and only the sets of occupied states matter.

#include <optional>

#include "engine/diagrams/layout.hpp"
#include "model/question.hpp"
#include "support/budget.hpp"

namespace recount::engine {

/// Drops the states that cannot be occupied, then those from which the target cannot be reached, and so on in turn
/// (Delzanno, Sangnier, Traverso and Zavattaro, FSTTCS 2012). For a covering question the first round is the only one.
/// Each round takes linear time.
class Shortcut {
public:
    /// Nothing if the subquery is not of that form.
    static std::optional<Shortcut> of(const Model& model, const Subquery& subquery, const Budget& budget);

    [[nodiscard]] bool reachable() const;
    /// A run with one step for each state at most in each direction. It need not have the fewest agents.
    /// Requires `reachable()`.
    [[nodiscard]] Run run() const;
    /// A set that no step leaves, that holds the source and misses the target. Requires `!reachable()`.
    [[nodiscard]] CountingSet invariant(const Layout& layout) const;

private:
    Shortcut(const Model& model, Box source, Box target, const Budget& budget);
    [[nodiscard]] bool survives(const Box& box) const;

    const Model* model_;
    Box source_;
    Box target_;
    std::vector<RuleId> rules_;  ///< Those among the surviving states.
    std::vector<bool> alive_;
    std::vector<std::vector<StateId>> dropped_;  ///< By round; even rounds go forwards.
};

}  // namespace recount::engine
