#pragma once

#include <map>

#include "model/model.hpp"

namespace recount::constructions {

/// A predicate over as few quantities as its form allows. Variables that only ever occur together, in one and the same
/// sum, form a shared sum whose quantity is that sum. Any other variable is a shared sum of its own.
struct SharedSums {
    SharedSums(const Model& variables, const SetPtr& original);

    std::map<StateId, std::vector<Term>> members;  ///< Under the first variable of each shared sum.
    SetPtr predicate;                              ///< In which that variable stands for the shared sum's quantity.
};

}  // namespace recount::constructions
