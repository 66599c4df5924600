#pragma once

// Expands the syntax of a set into the forms of the model, in one instance.

#include "language/expansion/conditions.hpp"

namespace recount::language {

class SetBuilder {
public:
    SetBuilder(Evaluator& evaluator, Vocabulary& vocabulary, bool is_guard = false)
        : evaluator_(evaluator), vocabulary_(vocabulary), conditions_(evaluator, vocabulary, is_guard) {}

    /// Intersections and unions stop at the first operand that decides them.
    SetPtr of(const Node& node);

private:
    SetPtr junction(const Node& node);
    SetPtr quantifier(const Node& node);
    SetPtr cube(const Node& node);
    Interval counts(const Node& held);
    std::vector<ValueId> values(const Node& held, VariableId variable);

    Evaluator& evaluator_;
    Vocabulary& vocabulary_;
    const Model& model_ = evaluator_.model();
    Conditions conditions_;
};

/// Each reads as far as its syntax goes. `depth` is the nesting around the set.
SetPtr parse_set(Cursor& cursor, Vocabulary& vocabulary, Role role, std::size_t depth = 0);
/// The set that a parser has just read from `cursor`.
SetPtr expand_set(Node node, const Cursor& cursor, Vocabulary& vocabulary, Role role);
Weights parse_objective(Cursor& cursor, Vocabulary& vocabulary);
/// The states that a pattern matches. With `one` it must be a single state.
std::vector<StateId> parse_states(Cursor& cursor, Vocabulary& vocabulary, bool one = false);

}  // namespace recount::language
