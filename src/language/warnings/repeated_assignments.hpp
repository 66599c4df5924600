// In `do n[c] := n[c] + 1, n[d] := n[d] + 1`, both assignments read the old value. Where c = d, the count therefore
// rises by 1, although its author most likely means 2.
#pragma once

#include "language/syntax/rule_syntax.hpp"

namespace recount::language {

/// Warns if the evaluator's instance makes one assignment several times, and making them in turn would give another
/// value. Returns whether it is so.
bool warn_of_repeated_assignment(const RuleSyntax& rule, Evaluator& evaluator, Vocabulary& vocabulary,
                                 const Source& source);

}  // namespace recount::language
