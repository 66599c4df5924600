#pragma once

#include "language/expansion/evaluator.hpp"
#include "language/syntax/rule_syntax.hpp"

namespace recount::language {

/// Pairs the sources of one instance with its targets, in order. Those that are left over leave or arrive. Agents that
/// move alike stay one entry with a count, which can be in the billions.
void add_movers(const RuleSyntax& syntax, const Evaluator& evaluator, Rule& rule);

}  // namespace recount::language
