#pragma once

#include "encodings/decide/decider.hpp"

namespace recount::smt {

/// A decision, with the obligations that it rests on if the settings ask for them.
struct Outcome {
    Decision decision;
    Transcript obligations;
};

/// Lets the methods take turns until one answers. The goal is not a maximum. With `fewest`, they put a witness with few
/// agents before a quick one.
Outcome take_turns(const Model& model, const Question& question, const SearchSettings& settings, bool fewest,
                   const Budget& budget);

}  // namespace recount::smt
