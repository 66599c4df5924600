#pragma once

// What the `do` and the `write` of a rule come to in one instance.

#include "language/syntax/rule_syntax.hpp"

namespace recount::language {

/// The lists are in order, and have each variable or counter once. One that is given two values is an error.
class Assignments {
public:
    /// The rule is resolved. Its instance is the one that the evaluator has at the time of each call.
    Assignments(const RuleSyntax& rule, Evaluator& evaluator, Vocabulary& vocabulary, const Source& source)
        : rule_(rule), evaluator_(evaluator), vocabulary_(vocabulary), source_(source) {}

    std::vector<Write> writes();
    std::vector<Update> updates();
    /// Whether two instances can differ in their updates.
    [[nodiscard]] bool updates_vary() const;

private:
    std::vector<std::uint32_t> subjects(const RuleSyntax::Assignment& assignment);
    template <class Entry, class Id>
    void put_in_order(std::vector<Entry>& list, Id Entry::*subject);

    const RuleSyntax& rule_;
    Evaluator& evaluator_;
    Vocabulary& vocabulary_;
    const Source& source_;
    bool has_warned_ = false;
};

}  // namespace recount::language
