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

    /// Adds the instances to the document, for as long as the vocabulary keeps what is expanded.
    void expand(RuleSyntax rule);
    /// Counts the instances without building them, and refuses the rule if the total so far exceeds a limit.
    void count(RuleSyntax rule);
    /// Call after the last rule.
    void finish() { variables_.finish(); }
    /// Call after that, and after the warnings about the rules that were written.
    void add_implied_receptions();
    /// The families of letters with an index that no declaration lists, such as one from `for c in {red, blue}`.
    [[nodiscard]] const NameTable<std::uint32_t>& letters_with_local_values() const { return local_letters_; }

private:
    class Expansion;

    /// What `count` has found so far.
    struct Tally {
        Quota instances{"the model has", limits::rules, "rules"};
        Quota tokens{"the instances of the rules have", limits::instance_tokens, "tokens"};
    };

    const Source& source_;
    Vocabulary& vocabulary_;
    Document& document_;
    VariableReview variables_{source_, vocabulary_};
    CounterRules counter_rules_{document_.model};
    Tally tally_;
    std::size_t made_ = 0;
    std::set<std::uint32_t> switched_off_;  ///< The first member of each family or state in `Document::switched_off`.
    NameTable<std::uint32_t> local_letters_;
    /// The guards of `sees` and `read`, which many rules share.
    std::vector<SetPtr> seen_;
    std::vector<SetPtr> read_;
};

}  // namespace recount::language
