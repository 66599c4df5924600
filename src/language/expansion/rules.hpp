#pragma once

// Expands a rule into its instances. The writes of an instance are constants, so an assignment that reads a shared
// variable gives one instance for each old value that the guard allows, and that value is added to the guard.

#include "language/warnings/rule_review.hpp"
#include "model/counters.hpp"

namespace recount::language {

class RuleExpander {
public:
    RuleExpander(const Source& source, Vocabulary& vocabulary, Document& document)
        : source_(source), vocabulary_(vocabulary), document_(document) {}

    /// Adds the instances to the document.
    void expand(RuleSyntax rule);
    /// Counts the instances without building them, and refuses the rule if the total so far exceeds the limit.
    void count(RuleSyntax rule);
    /// Call after the last rule.
    void finish() { variables_.finish(); }
    /// Call after that, and after the warnings about the rules that were written.
    void add_implied_receptions();

private:
    class Expansion;

    const Source& source_;
    Vocabulary& vocabulary_;
    Document& document_;
    VariableReview variables_{source_, vocabulary_};
    CounterRules counter_rules_{document_.model};
    std::size_t counted_ = 0;
    /// The guards of `sees` and `read`, which many rules share.
    std::vector<SetPtr> seen_;
    std::vector<SetPtr> read_;
};

}  // namespace recount::language
