#pragma once

// The clauses of an invariant, each as the combination of conditions that never occurs.

#include "model/evidence.hpp"
#include "support/budget.hpp"

namespace recount::invariants {

/// No variable or state occurs twice. Every coefficient is 1, and a sum of several states is bounded on one side only.
struct Exclusion {
    std::vector<ValueIn> values;
    std::vector<Sum> sums;

    /// The configurations in which not all of the conditions are true.
    [[nodiscard]] SetPtr clause() const;
    auto operator<=>(const Exclusion&) const = default;
};

/// Its intersection holds the source, is closed under every rule, and misses the target.
struct Invariant {
    std::vector<SetPtr> sums;  ///< Bounds on sums that no rule changes.
    std::vector<Exclusion> exclusions;
    /// That some states stay empty. It need not be added, but the result is an invariant too.
    std::optional<Exclusion> vacancy;
};

/// Finds clauses that are true of a diagram: `diagram.value`.
class Excluder {
public:
    Excluder(const Model& model, Evidence diagram, const Budget& budget);

    /// Exclusions that hold `outsider` and miss the diagram, and to which no state or value can be added. There are
    /// none if it is a member.
    [[nodiscard]] std::vector<Exclusion> excluding(const Configuration& outsider) const;

    /// That the states which no member occupies are empty; nothing if there are none.
    [[nodiscard]] std::optional<Exclusion> vacancy() const;

private:
    [[nodiscard]] bool misses(const Exclusion& exclusion) const;
    /// Applies `change` if the result still misses the diagram.
    bool attempt(Exclusion& exclusion, const auto& change) const;
    void drop_conditions(Exclusion& exclusion) const;
    void loosen_bounds(Exclusion& exclusion) const;
    void merge_sums(Exclusion& exclusion) const;
    void add_states(Exclusion& exclusion) const;
    void add_values(Exclusion& exclusion) const;

    const Model& model_;
    Evidence diagram_;
    const Budget& budget_;
    std::vector<StateId> occupied_;  ///< The states that hold an agent in some member.
    std::vector<StateId> vacant_;    ///< The others.
};

}  // namespace recount::invariants
