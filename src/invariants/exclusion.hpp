#pragma once

// The clauses of an invariant, each as the combination of conditions that never occurs.

#include "invariants/ties.hpp"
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

/// An inductive invariant: the conjunction of its parts contains the source, is closed under every rule, and is
/// disjoint from the target.
struct Invariant {
    std::vector<Tie> ties;
    std::vector<Exclusion> exclusions;
    /// An optional clause that some states stay empty. The invariant is inductive with or without it.
    std::optional<Exclusion> vacancy;
};

/// Finds clauses that hold in every member of `diagram.value`.
class Excluder {
public:
    Excluder(const Model& model, Evidence diagram, const Budget& budget);

    /// Exclusions that contain `outsider`, are disjoint from the diagram, and cannot be widened by a state or a value.
    /// There are none if `outsider` is in the diagram.
    [[nodiscard]] std::vector<Exclusion> excluding(const Configuration& outsider) const;

    /// Excludes any agent in the states that no member of the diagram occupies; nothing if there is no such state.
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
