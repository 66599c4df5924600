// Evidence as a method hands it over: the records of a certificate, with a table of the sets that they name.
#pragma once

#include "certificate/evidence.hpp"
#include "model/model.hpp"
#include "model/run.hpp"

namespace recount {

struct Evidence : certificate::Evidence {
    std::vector<SetPtr> sets;  ///< By SetId.
    /// For a maximum: each holds in the subquery's source, and no step changes it. Z3 needs these sums, and the checker
    /// finds them itself.
    std::vector<Sum> conserved;

    SetId add(SetPtr set);
    /// The set must outlive the evidence, or be a part of one of its other sets.
    SetId refer_to(const SetExpr& set) { return add(SetPtr(SetPtr(), &set)); }
    void add_samples(const std::vector<Cube>& cubes);
    [[nodiscard]] std::vector<Cube> sample_cubes() const;
};

struct AnswerEvidence {
    /// One for each subquery: for what the answer says of its set, and that the ends of a witness lie in their sets.
    std::vector<Evidence> subqueries;
    /// For a minimal witness, if the goal is emptiness: one for each subquery, showing that it has no smaller member.
    /// For other goals `subqueries` shows that.
    std::vector<Evidence> below_witness;
    std::optional<Evidence> population;
};

/// Each node as a set, made of named sets so that shared nodes stay shared. Indexed by NodeId.
std::vector<SetPtr> node_sets(const Model& model, const Evidence& evidence);

/// The inequalities of the invariant, and for each equation the condition that it holds in its case. `nodes` is
/// `node_sets`.
std::vector<SetPtr> linear_conditions(const ReachInvariant& invariant, const std::vector<SetPtr>& nodes);

/// Evidence that the bounds of a plain subquery are one linear invariant. That serves where the subquery has a linear
/// condition which no diagram can hold.
Evidence as_linear_invariant(const Model& model, const Evidence& bounds);

}  // namespace recount
