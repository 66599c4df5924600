#pragma once

#include "model/evidence.hpp"
#include "support/budget.hpp"

namespace recount::invariants {

/// A linear condition that holds wherever all the premises do. Each premise tests one variable or one count.
struct Tie {
    std::vector<SetPtr> premises;
    SetPtr condition;

    [[nodiscard]] SetPtr clause() const { return any_of({negation(all_of(premises)), condition}); }
};

/// What the inequalities and equations of the evidence's invariant say beyond its diagram, with few premises where that
/// is possible.
std::vector<Tie> ties_of(const Model& model, const Evidence& evidence, const Budget& budget);

}  // namespace recount::invariants
