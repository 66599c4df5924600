#pragma once

// A comparison as a set. Counts are collected into one sum against a constant. A shared variable is solved for where
// that is possible, and otherwise given each of its values in turn.

#include "language/expansion/quotients.hpp"
#include "language/vocabulary.hpp"

namespace recount::language {

class Conditions {
public:
    Conditions(Evaluator& evaluator, Vocabulary& vocabulary, bool in_guard = false)
        : evaluator_(evaluator), vocabulary_(vocabulary), in_guard_(in_guard) {}

    SetPtr of(const Node& comparison);
    /// The sum of `max`.
    Weights objective(const Node& node);
    /// What `counter := value` does.
    Update update(StateId counter, const Node& value);
    /// Counts terms and values against their limit.
    void spend(const Node& node, std::size_t terms) { evaluator_.spend(node, vocabulary_.quotas.terms, terms); }
    /// The complement of a set, which may list more values than the set does.
    SetPtr complement_of(const Node& node, const SetPtr& set);

private:
    void add(const Node& node, Count factor, CountForm& form);
    Count divisor_of(const Node& division);
    Weights weights(const Node& node, CountForm form);
    SetPtr of_counts(const Node& comparison);
    Constraint on_remainder(const Node& comparison);
    /// The constraint has no quotients.
    SetPtr of_plain(const Node& comparison, Constraint constraint);
    SetPtr solved(const Node& comparison, VariableId variable);
    SetPtr by_cases(const Node& comparison, VariableId variable);

    Evaluator& evaluator_;
    Vocabulary& vocabulary_;
    bool in_guard_;
    const Model& model_ = evaluator_.model();
};

}  // namespace recount::language
